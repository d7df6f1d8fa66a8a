<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.dualcell.examples</groupId>
  <artifactId>host</artifactId>
  <version>1.0</version>
  <name>Dualcell host example</name>
  <description>An application that embeds Dualcell</description>

  <properties>
    <dualcell.version>0.1.0</dualcell.version>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.dualcell</groupId>
      <artifactId>dualcell-api</artifactId>
      <version>${dualcell.version}</version>
    </dependency>
    <dependency>
      <groupId>org.dualcell</groupId>
      <artifactId>dualcell-engine</artifactId>
      <version>${dualcell.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.dualcell</groupId>
      <artifactId>dualcell-adapters</artifactId>
      <version>${dualcell.version}</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>${project.artifactId}</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.3.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.5.4</version>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.4.2</version>
      </plugin>
    </plugins>
  </build>
</project>
