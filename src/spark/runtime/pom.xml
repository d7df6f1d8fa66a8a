<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.dualcell</groupId>
  <artifactId>dualcell-spark-runtime</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <name>Dualcell's Spark runtime</name>
  <description>What the launcher fetches when --spark is first asked for</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-core_2.13</artifactId>
      <version>4.3.0</version>
    </dependency>
  </dependencies>
</project>
