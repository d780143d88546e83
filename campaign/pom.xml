<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.polyinv</groupId>
    <artifactId>polyinv-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>polyinv-campaign</artifactId>
  <description>Tests that try to make "proved" wrong, on generated programs and damaged input. It is not shipped.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <!-- Input past a limit must be refused within this heap. -->
    <argLine>-Xmx512m</argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.polyinv</groupId>
      <artifactId>polyinv-analyzer</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.polyinv</groupId>
      <artifactId>polyinv-annotations</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.eclipse.jdt</groupId>
      <artifactId>ecj</artifactId>
      <version>3.41.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
