CREATE TYPE "SearchKind" AS ENUM ('ORDER', 'CLIENT');

CREATE TABLE "SearchText" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "kind" "SearchKind" NOT NULL,
    "words" TEXT NOT NULL,
    "emails" TEXT NOT NULL,
    "codes" TEXT NOT NULL,

    CONSTRAINT "SearchText_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "SearchText_workspaceId_kind_id_idx" ON "SearchText"("workspaceId", "kind", "id");
CREATE INDEX "Order_workspaceId_createdAt_idx" ON "Order"("workspaceId", "createdAt");
CREATE INDEX "TimelineEntry_at_idx" ON "TimelineEntry"("at");

-- Text in lower case, with one form of each accented letter and of the apostrophe. It lists the
-- letters itself, since lower() goes by the database's locale, and under C knows only A to Z.
CREATE FUNCTION fold_case(given text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
  IF octet_length(given) = length(given) THEN
    RETURN lower(given COLLATE "C");
  END IF;
  given := translate(lower(normalize(given, NFD) COLLATE "C"), '’‘ʼʻ′', repeat('''', 5));
  IF given COLLATE "C" ~ '[\u0080-\u02ff\u0370-\u2dff]' THEN
    given := translate(given,
      'ÆÐØÞĐĦŁŊŒŦƁƂƄƆƇƉƊƋƎƏƐƑƓƔƖƗƘƜƝƟƢƤƦƧƩƬƮƱƲƳƵƷƸƼǤǶǷȜȠȢȤȺȻȽȾɁɃɄɅɆɈɊɌɎͰͲͶͿΑΒΓΔΕΖΗΘΙΚΛΜ'
      'ΝΞΟΠΡΣΤΥΦΧΨΩϏϘϚϜϞϠϷϺϽϾϿЂЄЅІЈЉЊЋЏАБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯѠѢѤѦѨѪѬѮѰѲѴѸѺѼѾҀҊ'
      'ҌҎҐҒҔҖҘҚҜҞҠҢҤҦҨҪҬҮҰҲҴҶҸҺҼҾӀӃӅӇӉӋӍӔӘӠӨӶӺӼӾԀԂԄԆԈԊԌԎԐԒԔԖԘԚԜԞԠԢԤԦԨԪԬԮԱԲԳԴԵԶԷԸԹԺԻԼԽԾԿ'
      'ՀՁՂՃՄՅՆՇՈՉՊՋՌՍՎՏՐՑՒՓՔՕՖႠႡႢႣႤႥႦႧႨႩႪႫႬႭႮႯႰႱႲႳႴႵႶႷႸႹႺႻႼႽႾႿჀჁჂჃჄჅჇჍᲉᲐᲑᲒᲓᲔᲕᲖᲗᲘᲙᲚᲛᲜᲝᲞᲟ'
      'ᲠᲡᲢᲣᲤᲥᲦᲧᲨᲩᲪᲫᲬᲭᲮᲯᲰᲱᲲᲳᲴᲵᲶᲷᲸᲹᲺᲽᲾᲿẞỺỼỾℲↃⱠⱢⱣⱤⱧⱩⱫⱭⱮⱯⱰⱲⱵⱾⱿς',
      'æðøþđħłŋœŧɓƃƅɔƈɖɗƌǝəɛƒɠɣɩɨƙɯɲɵƣƥʀƨʃƭʈʊʋƴƶʒƹƽǥƕƿȝƞȣȥⱥȼƚⱦɂƀʉʌɇɉɋɍɏͱͳͷϳαβγδεζηθικλμ'
      'νξοπρστυφχψωϗϙϛϝϟϡϸϻͻͼͽђєѕіјљњћџабвгдежзиклмнопрстуфхцчшщъыьэюяѡѣѥѧѩѫѭѯѱѳѵѹѻѽѿҁҋ'
      'ҍҏґғҕҗҙқҝҟҡңҥҧҩҫҭүұҳҵҷҹһҽҿӏӄӆӈӊӌӎӕәӡөӷӻӽӿԁԃԅԇԉԋԍԏԑԓԕԗԙԛԝԟԡԣԥԧԩԫԭԯաբգդեզէըթժիլխծկ'
      'հձղճմյնշոչպջռսվտրցւփքօֆⴀⴁⴂⴃⴄⴅⴆⴇⴈⴉⴊⴋⴌⴍⴎⴏⴐⴑⴒⴓⴔⴕⴖⴗⴘⴙⴚⴛⴜⴝⴞⴟⴠⴡⴢⴣⴤⴥⴧⴭᲊაბგდევზთიკლმნოპჟ'
      'რსტუფქღყშჩცძწჭხჯჰჱჲჳჴჵჶჷჸჹჺჽჾჿßỻỽỿⅎↄⱡɫᵽɽⱨⱪⱬɑɱɐɒⱳⱶȿɀσ');
  END IF;
  RETURN normalize(given, NFC);
END $$;

-- The same without accents and invisible marks, as it would be typed on a plain keyboard.
CREATE FUNCTION fold(given text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
  IF octet_length(given) = length(given) THEN
    RETURN lower(given COLLATE "C");
  END IF;
  given := public.fold_case(regexp_replace(normalize(replace(given, '´', ''''), NFKD) COLLATE "C",
    '[\u00ad\u0300-\u036f\u0591-\u05c7\u061c\u0640\u064b-\u065f\u1ab0-\u1aff\u1dc0-\u1dff'
    '\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufe00-\ufe2f\ufeff]', '', 'g'));
  given := replace(replace(replace(replace(given, 'þ', 'th'), 'æ', 'ae'), 'œ', 'oe'), 'ß', 'ss');
  RETURN translate(given, 'ðđøłıħŧŋə', 'ddolihtne');
END $$;

CREATE FUNCTION without_punctuation(given text) RETURNS text IMMUTABLE STRICT
RETURN regexp_replace(given COLLATE "C",
  '[\u0001-\u001f!-/:-@[-`{-\u00bf\u2010-\u205e\u2212\u3001-\u3003\u30fb]+', '', 'g');

-- The form in which words are stored and sought. A number is one word, however it is spaced.
CREATE FUNCTION searchable(given text) RETURNS text IMMUTABLE STRICT
RETURN regexp_replace(without_punctuation(fold(given)) COLLATE "C", '([0-9]) +(?=[0-9])', '\1', 'g');

-- Every three bytes in a row. pg_trgm would need an extension, and under C it drops other scripts.
CREATE FUNCTION trigrams(given text) RETURNS int[] LANGUAGE plpgsql IMMUTABLE STRICT COST 100000 AS $$
DECLARE
  bytes bytea := convert_to(replace(given, ' ', ''), 'UTF8');
BEGIN
  RETURN ARRAY(
    SELECT get_byte(bytes, i) * 65536 + get_byte(bytes, i + 1) * 256 + get_byte(bytes, i + 2)
    FROM generate_series(0, length(bytes) - 3) i);
END $$;

CREATE FUNCTION store_search_text(
  subject uuid, workspace uuid, of_kind "SearchKind", phrases text[], addresses text[], long_codes text[]
) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO "SearchText" AS s VALUES (subject, workspace, of_kind,
    array_to_string(ARRAY(SELECT searchable(it) FROM unnest(phrases) it WHERE it <> ''), '|'),
    array_to_string(ARRAY(SELECT fold(it) FROM unnest(addresses) it WHERE it NOT LIKE '%.invalid'), '|'),
    lower(replace(array_to_string(long_codes, '|'), '-', '') COLLATE "C"))
  ON CONFLICT (id) DO UPDATE SET words = excluded.words, emails = excluded.emails, codes = excluded.codes
  WHERE (s.words, s.emails, s.codes) <> (excluded.words, excluded.emails, excluded.codes);
END $$;

CREATE FUNCTION index_order(subject uuid) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  PERFORM store_search_text(o.id, o."workspaceId", 'ORDER',
    ARRAY[concat_ws(' ', contact->>'firstName', contact->>'lastName'), o.code, o."customerReference",
      contact->>'phone', contact->>'address', contact->>'uniqueId',
      (SELECT "companyName" FROM "Client" WHERE id = o."clientId")]
      || party.names || party.phones || party.addresses
      || ARRAY(SELECT jsonb_path_query("externalReferences", '$[*].reference') #>> '{}')
      || ARRAY(SELECT jsonb_path_query(resale, '$.reservation.units.*.resellerReference') #>> '{}'),
    party.emails || (contact->>'email'),
    party.tickets || (resale #>> '{reservation,uuid}'))
  FROM "Order" o, LATERAL (
    SELECT array_agg(name) AS names, array_agg(phone) AS phones, array_agg(address) AS addresses,
      array_agg(email) AS emails, array_agg(o.code || "ticketSecret") AS tickets
    FROM "Participant" WHERE "orderId" = o.id
  ) party WHERE o.id = subject;
END $$;

CREATE FUNCTION index_client(c "Client") RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  PERFORM store_search_text(c.id, c."workspaceId", 'CLIENT',
    ARRAY[c."firstName" || ' ' || c."lastName", c."companyName", c.phone, c.address, c."uniqueId"],
    ARRAY[c.email], '{}');
END $$;

CREATE FUNCTION keep_search_text() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_LEVEL = 'STATEMENT' THEN
    PERFORM index_order(id) FROM (SELECT DISTINCT "orderId" FROM added) AS changed(id);
  ELSIF TG_OP = 'DELETE' THEN
    DELETE FROM "SearchText" WHERE id = OLD.id;
  ELSIF TG_TABLE_NAME = 'Order' THEN
    PERFORM index_order(NEW.id);
  ELSIF TG_TABLE_NAME = 'Participant' THEN
    PERFORM index_order(NEW."orderId");
  ELSE
    PERFORM index_client(NEW);
    IF TG_OP = 'UPDATE' AND NEW."companyName" IS DISTINCT FROM OLD."companyName" THEN
      PERFORM index_order(id) FROM "Order" WHERE "clientId" = NEW.id;
    END IF;
  END IF;
  RETURN NULL;
END $$;

-- An order on a trip is indexed with its participants, who are written after it, and all together.
CREATE TRIGGER searchable_party AFTER INSERT ON "Participant" REFERENCING NEW TABLE AS added
FOR EACH STATEMENT EXECUTE FUNCTION keep_search_text();
CREATE TRIGGER searchable_new AFTER INSERT ON "Order"
FOR EACH ROW WHEN (NEW."tripId" IS NULL) EXECUTE FUNCTION keep_search_text();
CREATE TRIGGER searchable AFTER UPDATE OF name, email, phone, address ON "Participant"
FOR EACH ROW EXECUTE FUNCTION keep_search_text();
CREATE TRIGGER searchable
AFTER DELETE OR UPDATE OF contact, "customerReference", "externalReferences", resale, "clientId" ON "Order"
FOR EACH ROW EXECUTE FUNCTION keep_search_text();
CREATE TRIGGER searchable
AFTER INSERT OR DELETE OR UPDATE OF "firstName", "lastName", "companyName", email, phone, address, "uniqueId"
ON "Client" FOR EACH ROW EXECUTE FUNCTION keep_search_text();

SELECT count(index_order(id)) FROM "Order";
SELECT count(index_client(c)) FROM "Client" c;

-- Every search reads the list of pending entries, so it is kept short.
CREATE INDEX "SearchText_orders_idx" ON "SearchText"
USING gin (trigrams(words || without_punctuation(emails) || codes))
WITH (gin_pending_list_limit = 512) WHERE kind = 'ORDER';
CREATE INDEX "SearchText_clients_idx" ON "SearchText"
USING gin (trigrams(words || without_punctuation(emails) || codes))
WITH (gin_pending_list_limit = 512) WHERE kind = 'CLIENT';
