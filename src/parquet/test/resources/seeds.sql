-- Writes the Parquet files of this folder: duckdb < seeds.sql
CREATE TABLE t AS SELECT i AS id, 'from ' || ['Athens', 'Corinth', 'Rome'][i % 3 + 1] AS text,
  CASE WHEN i % 4 > 0 THEN [{'a': 'x' || i, 'b': i / 2}, NULL] END AS items, MAP {'k': i % 2 = 0} AS flags,
  DATE '2020-01-01' + i::INT AS day, (i / 4)::DECIMAL(30, 2) AS price, i || ' words' AS own FROM range(24) r(i);
COPY t TO 'plain.parquet' (COMPRESSION uncompressed);
COPY t TO 'deltas.parquet' (COMPRESSION uncompressed, PARQUET_VERSION v2);
COPY t TO 'snappy.parquet' (COMPRESSION snappy);
