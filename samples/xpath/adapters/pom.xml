<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>example</groupId>
    <artifactId>xpath</artifactId>
    <version>1.0</version>
  </parent>
  <artifactId>xpath-adapters</artifactId>

  <dependencies>
    <dependency>
      <groupId>example</groupId>
      <artifactId>xpath-framework</artifactId>
      <version>1.0</version>
    </dependency>
    <!-- A program needs only the library that it uses. The implementations for the other are then not in force. -->
    <dependency>
      <groupId>org.dom4j</groupId>
      <artifactId>dom4j</artifactId>
      <version>2.2.0</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.jdom</groupId>
      <artifactId>jdom2</artifactId>
      <version>2.0.6.1</version>
      <optional>true</optional>
    </dependency>
  </dependencies>
</project>
