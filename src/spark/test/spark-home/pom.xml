<?xml version="1.0" encoding="UTF-8"?>
<!-- Lists the jars of one Spark, which check-cluster copies. It is no module of the build. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.trawl</groupId>
    <artifactId>trawl-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../../../pom.xml</relativePath>
  </parent>

  <artifactId>trawl-spark-home</artifactId>
  <packaging>pom</packaging>

  <properties>
    <scala.version>2.13</scala.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_${scala.version}</artifactId>
      <version>${spark.version}</version>
    </dependency>
  </dependencies>
</project>
