<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.polyinv</groupId>
    <artifactId>polyinv-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>polyinv-annotations</artifactId>
  <name>polyinv annotations</name>
  <description>The @Invariant, @Assume and @Safe annotations.</description>

  <properties>
    <module.name>dev.polyinv.annotations</module.name>
    <maven.compiler.release>8</maven.compiler.release>
  </properties>
</project>
