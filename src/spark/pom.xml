<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.dualcell</groupId>
    <artifactId>dualcell-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>dualcell-spark</artifactId>
  <name>Dualcell on Spark</name>
  <description>Sweeps on Apache Spark; an optional module</description>

  <dependencies>
    <dependency>
      <groupId>org.dualcell</groupId>
      <artifactId>dualcell-cases</artifactId>
    </dependency>
    <dependency>
      <groupId>org.dualcell</groupId>
      <artifactId>dualcell-engine</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.dualcell</groupId>
      <artifactId>dualcell-adapters</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-core_2.13</artifactId>
      <version>4.3.0</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>${project.artifactId}</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <argLine>-XX:+UseSerialGC -XX:TieredStopAtLevel=1 --add-opens=java.base/sun.nio.ch=ALL-UNNAMED</argLine>
          <environmentVariables>
            <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
          </environmentVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
