<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>example</groupId>
    <artifactId>samples</artifactId>
    <version>1.0</version>
  </parent>
  <artifactId>xpath</artifactId>
  <packaging>pom</packaging>

  <modules>
    <module>framework</module>
    <module>adapters</module>
  </modules>
</project>
