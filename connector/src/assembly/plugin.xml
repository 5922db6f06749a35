<?xml version="1.0" encoding="UTF-8"?>
<!-- The plugin in the usual Connect layout: one folder with manifest.json, lib/, etc/ and doc/. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>plugin</id>
  <baseDirectory>${project.artifactId}-${project.version}</baseDirectory>

  <files>
    <file>
      <source>src/assembly/manifest.json</source>
      <filtered>true</filtered>
    </file>
    <file>
      <source>../LICENSE</source>
      <outputDirectory>doc</outputDirectory>
    </file>
    <file>
      <source>../NOTICE</source>
      <outputDirectory>doc</outputDirectory>
    </file>
  </files>

  <fileSets>
    <fileSet>
      <directory>../config</directory>
      <outputDirectory>etc</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>../docs</directory>
      <outputDirectory>doc</outputDirectory>
    </fileSet>
  </fileSets>

  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <!-- A worker provides these, and never loads them from a plugin. -->
      <excludes>
        <exclude>org.slf4j:*</exclude>
      </excludes>
    </dependencySet>
  </dependencySets>
</assembly>
