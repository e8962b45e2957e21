-- Makes the role that dashboards log in with. It can read the warranty_* views and nothing else.
-- Run it in warrantywatch's database, before or after the first start, and again to change the password:
--   WARRANTYWATCH_READER_PASSWORD=... psql "$ADMIN_URL" -f deploy/postgres/reader.sql
-- It needs psql 15 or later.
\set ON_ERROR_STOP on
\set password ''
\getenv password WARRANTYWATCH_READER_PASSWORD
SELECT :'password' = '' AS no_password \gset
\if :no_password
  DO $$ BEGIN RAISE 'set WARRANTYWATCH_READER_PASSWORD to the password for warrantywatch_reader'; END $$;
\endif

SELECT 'CREATE ROLE warrantywatch_reader'
WHERE NOT EXISTS (SELECT FROM pg_roles WHERE rolname = 'warrantywatch_reader') \gexec

ALTER ROLE warrantywatch_reader LOGIN CONNECTION LIMIT 20 PASSWORD :'password';
ALTER ROLE warrantywatch_reader SET default_transaction_read_only = on;
ALTER ROLE warrantywatch_reader SET statement_timeout = '30s';

SELECT format('GRANT CONNECT ON DATABASE %I TO warrantywatch_reader', current_database()),
       format('GRANT USAGE ON SCHEMA %I TO warrantywatch_reader', current_schema()) \gexec

-- Views that do not exist yet are granted by the migration that makes them.
SELECT format('GRANT SELECT ON %I.%I TO warrantywatch_reader', schemaname, viewname)
FROM pg_views WHERE schemaname = current_schema() AND viewname LIKE 'warranty\_%' \gexec
