// Lets many calls start from the same rows. Otherwise the first odd call that is accepted would
// take the code or cancel the order, and the rest would be refused for that.

const SET_UP = `
  CREATE SCHEMA checkpoint;
  CREATE UNLOGGED TABLE checkpoint.written (name text);
  CREATE SEQUENCE checkpoint.versions START 10000 INCREMENT 100;

  CREATE FUNCTION checkpoint.note() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN INSERT INTO checkpoint.written VALUES (TG_TABLE_NAME); RETURN NULL; END $$;

  CREATE FUNCTION checkpoint.copy(source text, target text) RETURNS void LANGUAGE plpgsql
  SET session_replication_role = replica AS $$
    DECLARE names text[]; it text;
    BEGIN
      WITH gone AS (DELETE FROM checkpoint.written RETURNING name)
      SELECT coalesce(array_agg(DISTINCT name), '{}') INTO names FROM gone;
      FOREACH it IN ARRAY names LOOP
        EXECUTE format('DELETE FROM %I.%I', target, it);
        EXECUTE format('INSERT INTO %I.%I OVERRIDING SYSTEM VALUE SELECT * FROM %I.%2$I',
          target, it, source);
      END LOOP;
      -- The server caches by this number, so it must not come round again.
      IF 'Workspace' = ANY(names) THEN
        UPDATE "Workspace" SET "catalogVersion" = nextval('checkpoint.versions');
      END IF;
    END $$;

  DO $$ DECLARE it text; BEGIN
    FOR it IN SELECT tablename FROM pg_tables WHERE schemaname = 'public' LOOP
      EXECUTE format('CREATE UNLOGGED TABLE checkpoint.%I AS TABLE public.%1$I', it);
      EXECUTE format('CREATE TRIGGER checkpoint AFTER INSERT OR UPDATE OR DELETE ON public.%I
        EXECUTE FUNCTION checkpoint.note()', it);
    END LOOP;
  END $$`;

export async function checkpointOf(site) {
  await site.sql(SET_UP);
  const copy = (...schemas) => site.sql('SELECT checkpoint.copy($1, $2)', schemas);
  return {
    keep: () => copy('public', 'checkpoint'),
    goBack: () => copy('checkpoint', 'public'),
  };
}
