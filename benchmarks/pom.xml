<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.dualcell</groupId>
    <artifactId>dualcell-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../pom.xml</relativePath>
  </parent>

  <artifactId>dualcell-benchmarks</artifactId>
  <description>Measurements of accuracy and speed; benchmarks/run starts them</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.dualcell</groupId>
      <artifactId>dualcell-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.dualcell</groupId>
      <artifactId>dualcell-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>org.dualcell</groupId>
      <artifactId>dualcell-adapters</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
