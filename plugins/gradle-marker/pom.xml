<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>graft</groupId>
    <artifactId>graft-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>graft.gradle.plugin</artifactId>
  <packaging>pom</packaging>
  <description>Leads Gradle from the id `graft` to the plugin</description>

  <dependencies>
    <dependency>
      <groupId>graft</groupId>
      <artifactId>graft-gradle-plugin</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
