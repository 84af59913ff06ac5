<?xml version="1.0" encoding="UTF-8"?>
<!-- Names the jars that the audit reads class files with. Nothing is built from it. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>graft</groupId>
  <artifactId>audit</artifactId>
  <version>1</version>
  <dependencies>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm-analysis</artifactId>
      <version>9.8</version>
    </dependency>
  </dependencies>
</project>
