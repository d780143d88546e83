<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>demo</groupId>
    <artifactId>modules</artifactId>
    <version>1.0</version>
  </parent>
  <artifactId>filters</artifactId>

  <dependencies>
    <dependency>
      <groupId>demo</groupId>
      <artifactId>gains</artifactId>
      <version>1.0</version>
    </dependency>
    <dependency>
      <groupId>demo</groupId>
      <artifactId>empty</artifactId>
      <version>1.0</version>
    </dependency>
  </dependencies>
</project>
