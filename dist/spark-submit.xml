<?xml version="1.0" encoding="UTF-8"?>
<!-- One jar with the command line and all that it needs, but for Spark itself. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>submit</id>
  <formats>
    <format>jar</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <containerDescriptorHandlers>
    <containerDescriptorHandler>
      <handlerName>metaInf-services</handlerName>
    </containerDescriptorHandler>
  </containerDescriptorHandlers>
  <dependencySets>
    <dependencySet>
      <useProjectArtifact>false</useProjectArtifact>
      <!-- Spark has these. -->
      <excludes>
        <exclude>org.apache.commons:*</exclude>
        <exclude>*:lz4-java</exclude>
        <exclude>*:compress-lzf</exclude>
        <exclude>org.slf4j:*</exclude>
        <exclude>com.fasterxml.jackson.core:*</exclude>
      </excludes>
      <unpack>true</unpack>
      <unpackOptions>
        <excludes>
          <exclude>**/module-info.class</exclude>
          <exclude>META-INF/MANIFEST.MF</exclude>
        </excludes>
      </unpackOptions>
    </dependencySet>
  </dependencySets>
</assembly>
