<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.dualcell</groupId>
    <artifactId>dualcell-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>dualcell-engine</artifactId>
  <name>Dualcell engine</name>
  <description>Control volumes, scheme, estimator, solvers, marking and bisection</description>

  <dependencies>
    <dependency>
      <groupId>org.dualcell</groupId>
      <artifactId>dualcell-api</artifactId>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>tests</id>
      <activation>
        <property>
          <name>!maven.test.skip</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.dualcell</groupId>
          <artifactId>dualcell-testkit</artifactId>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
