ALTER TABLE "Order" ADD COLUMN "language" TEXT;
ALTER TABLE "Quotation" ADD COLUMN "language" TEXT;
ALTER TABLE "WaitingEntry" ADD COLUMN "language" TEXT;
ALTER TABLE "Enrollment" ADD COLUMN "language" TEXT;

-- A translation that stays as it was while its text changes would send guests to the old place.
-- It is marked, with its wording, until it is saved again. The trigger's arguments are the fields.
CREATE FUNCTION mark_outdated_translations() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  field text;
BEGIN
  FOREACH field IN ARRAY TG_ARGV LOOP
    CONTINUE WHEN to_jsonb(OLD)->>field IS NULL OR to_jsonb(OLD)->field = to_jsonb(NEW)->field;
    NEW.translations := (
      SELECT coalesce(jsonb_agg(CASE
        WHEN it ? field AND OLD.translations @> jsonb_build_array(
          jsonb_build_object('language', it->'language', field, it->field))
        THEN jsonb_set(it, '{outdated}', coalesce(it->'outdated', '{}') || jsonb_build_object(field, it->field))
        ELSE it END ORDER BY place), '[]')
      FROM jsonb_array_elements(NEW.translations) WITH ORDINALITY AS each(it, place));
  END LOOP;
  RETURN NEW;
END $$;

CREATE TRIGGER mark_outdated_translations BEFORE UPDATE ON "Trip" FOR EACH ROW
WHEN (NEW.translations <> '[]') EXECUTE FUNCTION mark_outdated_translations('meetingPoint');

CREATE TRIGGER mark_outdated_translations BEFORE UPDATE ON "PickupPlace" FOR EACH ROW
WHEN (NEW.translations <> '[]') EXECUTE FUNCTION mark_outdated_translations('name', 'description');
