<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>graft</groupId>
    <artifactId>graft-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>graft-gradle-plugin</artifactId>
  <description>Translates the Graft sources of each source set before they are compiled</description>

  <properties>
    <!-- The oldest API that the plugin runs on. CI also compiles it against a recent one. -->
    <gradle-api.version>4.3</gradle-api.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>graft</groupId>
      <artifactId>graft-launcher</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.gradleplugins</groupId>
      <artifactId>gradle-api</artifactId>
      <version>${gradle-api.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
