-- Where a bridge is and who has it, which bridges an agency no longer lists, and good, fair and poor in the views.
-- No stored value changes. Views are replaced in place and only gain columns.

ALTER TABLE "Bridge" ADD COLUMN "detourCode" INTEGER, ADD COLUMN "countyCode" TEXT, ADD COLUMN "county" TEXT,
  ADD COLUMN "ownerCode" TEXT, ADD COLUMN "owner" TEXT, ADD COLUMN "district" TEXT, ADD COLUMN "route" TEXT,
  ADD COLUMN "nhs" BOOLEAN, ADD COLUMN "superstructureRating" INTEGER, ADD COLUMN "substructureRating" INTEGER,
  ADD COLUMN "hasDeck" BOOLEAN, ADD COLUMN "tags" TEXT[] DEFAULT ARRAY[]::TEXT[], ADD COLUMN "listedYear" INTEGER,
  ADD COLUMN "firstListedYear" INTEGER, ADD COLUMN "missingFrom" INTEGER;

-- So that the next whole inventory can find these gone. Item 108B marks a federal file: tables that people type leave it out.
UPDATE "Bridge" b SET "listedYear" = "inventoryYear",
  "firstListedYear" = least("inventoryYear", (SELECT min(year) FROM "Inspection" WHERE "bridgeId" = b.id))
WHERE agency LIKE 'US-%' AND membrane IS NOT NULL AND "inventoryYear" IS NOT NULL;

ALTER TABLE "Inspection" ADD COLUMN "deckYear" INTEGER, ADD COLUMN "deckProtection" TEXT;

CREATE TABLE "AgencyList" (
    "agency" TEXT NOT NULL,
    "year" INTEGER NOT NULL,
    "digest" TEXT NOT NULL,
    "bridges" INTEGER NOT NULL,
    "whole" BOOLEAN,

    CONSTRAINT "AgencyList_pkey" PRIMARY KEY ("agency","year","digest")
);

-- A database that is already in use gains no invented bridges.
INSERT INTO "Seed" SELECT 'example-county'
WHERE EXISTS (SELECT FROM "Seed") OR EXISTS (SELECT FROM "Bridge") OR EXISTS (SELECT FROM "Dataset") OR EXISTS (SELECT FROM "Token");

CREATE FUNCTION reporting.class_of(rating int) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE WHEN rating >= 7 THEN 'GOOD' WHEN rating >= 5 THEN 'FAIR' WHEN rating >= 0 THEN 'POOR' END;

CREATE OR REPLACE VIEW reporting.bridges AS
SELECT b.key AS "bridgeKey", b.name, b.agency, b."structureNumber", b."deckArea", b."yearBuilt", b."deckYear",
  b."coverMm", b."deckMaterial"::text, b."deckType", b."wearingSurface", b.membrane, b."deckProtection",
  b."dailyTraffic", b."detourKm", b.latitude, b.longitude, i.year AS "conditionYear",
  (i.state->>0)::float8 AS sound, (i.state->>1)::float8 AS corroding, (i.state->>2)::float8 AS cracked,
  (i.state->>3)::float8 AS spalled, b.source,
  b."countyCode", b.county, b."ownerCode", b.owner, b.district, b.route, b.nhs, rated.rating AS "deckRating",
  rated.year AS "deckRatingYear", reporting.class_of(rated.rating) AS "ratingClass", b."superstructureRating",
  b."substructureRating", b."hasDeck", b."missingFrom", b."detourCode", nullif(array_to_string(b.tags, '; '), '') AS tags
FROM "Bridge" b LEFT JOIN LATERAL (
  SELECT year, "stateProbabilities" AS state FROM "Inspection" WHERE "bridgeId" = b.id ORDER BY year DESC, scale LIMIT 1
) i ON TRUE LEFT JOIN LATERAL (
  SELECT year, rating::int FROM "Inspection" WHERE "bridgeId" = b.id AND scale = 'NBI' ORDER BY year DESC LIMIT 1
) rated ON TRUE;

CREATE OR REPLACE VIEW reporting.inspections AS
SELECT b.key AS "bridgeKey", i.year AS "calendarYear", i.scale::text, make_date(i.year, 1, 1) AS date,
  i.date AS "inspectedOn", i.rating,
  (i."stateProbabilities"->>0)::float8 AS sound, (i."stateProbabilities"->>1)::float8 AS corroding,
  (i."stateProbabilities"->>2)::float8 AS cracked, (i."stateProbabilities"->>3)::float8 AS spalled,
  i.assumption, i.source, CASE WHEN i.scale = 'NBI' THEN reporting.class_of(i.rating::int) END AS "ratingClass"
FROM "Inspection" i JOIN "Bridge" b ON b.id = i."bridgeId";

CREATE OR REPLACE VIEW reporting.plan_years AS
SELECT 'r' || s."runId" || 'p' || s.position AS "solutionId", s."runId", b.key AS "bridgeKey", s.position, y.year,
  own."startYear" + y.year AS "calendarYear", make_date(own."startYear" + y.year, 1, 1) AS date,
  own.actions->y.action->>'kind' AS action,
  corrosion.state[1] AS sound, corrosion.state[2] AS corroding, corrosion.state[3] AS cracked, corrosion.state[4] AS spalled,
  (SELECT sum(n * share) FROM unnest(y.state) WITH ORDINALITY AS listed(share, n)) AS "expectedState",
  y.cost, y.cost * y."discountFactor" AS "discountedCost",
  (own.society->'userCosts'->>y.action)::float8 AS "userCost", (own.society->'co2eKg'->>y.action)::float8 AS "co2eKg",
  own.currency, own.actions->y.action->>'name' AS treatment,
  (SELECT sum(share) FROM unnest(y.state[cardinality(y.state) - own."failedStates" + 1:]) share) AS "failedShare",
  rated.state[1] + rated.state[2] + rated.state[3] AS good, rated.state[4] + rated.state[5] AS fair,
  rated.state[6] + rated.state[7] AS poor
FROM "Solution" s JOIN "Run" r ON r.id = s."runId" JOIN "Bridge" b ON b.id = r."bridgeId",
  LATERAL (
    SELECT reporting.actions_of(r.pinned->'problem') AS actions, (r.pinned->>'startYear')::int AS "startYear",
      r.pinned->>'currency' AS currency, r.pinned->'problem'->'society' AS society, NOT r.pinned ? 'scale' AS "isCorrosion",
      (reporting.scale_of(r.pinned)->>'failedStates')::int AS "failedStates", r.pinned->'scale'->>'name' = 'NBI' AS "isRated" OFFSET 0
  ) own,
  LATERAL reporting.follow_plan(r.pinned->'problem', s.schedule) y,
  LATERAL (SELECT CASE WHEN own."isCorrosion" THEN y.state END AS state) corrosion,
  LATERAL (SELECT CASE WHEN own."isRated" THEN y.state END AS state) rated;

CREATE OR REPLACE VIEW reporting.plan_states AS
SELECT 'r' || s."runId" || 'p' || s.position AS "solutionId", s."runId", b.key AS "bridgeKey", s.position, y.year, k.state,
  own."startYear" + y.year AS "calendarYear", make_date(own."startYear" + y.year, 1, 1) AS date,
  own.scale->>'name' AS scale, k."stateName", k.failed, y.state[k.state] AS share,
  CASE WHEN own.scale->>'name' = 'NBI' THEN reporting.class_of(10 - k.state) END AS "ratingClass"
FROM "Solution" s JOIN "Run" r ON r.id = s."runId" JOIN "Bridge" b ON b.id = r."bridgeId",
  LATERAL (SELECT reporting.scale_of(r.pinned) AS scale, (r.pinned->>'startYear')::int AS "startYear" OFFSET 0) own,
  LATERAL reporting.follow_plan(r.pinned->'problem', s.schedule) y, LATERAL reporting.states_of(own.scale) k;

CREATE OR REPLACE VIEW reporting.model_states AS
SELECT v.id AS "transitionModelId", y.age, k.state, v.name AS "transitionModel", v.version AS "transitionModelVersion",
  own.scale->>'name' AS scale, k."stateName", k.failed, y.state[k.state] AS share,
  CASE WHEN own.scale->>'name' = 'NBI' THEN reporting.class_of(10 - k.state) END AS "ratingClass"
FROM "DatasetVersion" v, LATERAL (SELECT reporting.scale_of(v.content) AS scale OFFSET 0) own,
  LATERAL reporting.follow_model(v.content, 100) y, LATERAL reporting.states_of(own.scale) k
WHERE v.kind = 'TRANSITION_MODEL';

CREATE OR REPLACE VIEW reporting.fit_scores AS
SELECT s.id AS "jobId", "withRepairs", n::int - 1 AS position, o."versionId" AS "transitionModelId", p.*
FROM "Study" s JOIN "Job" j USING (id) JOIN "JobOutput" o ON o."jobId" = s.id, unnest(ARRAY[FALSE, TRUE]) "withRepairs",
  jsonb_array_elements(s.result->CASE WHEN "withRepairs" THEN 'validationWithRepairs' ELSE 'validation' END)
    WITH ORDINALITY AS listed(scores, n),
  jsonb_to_record(scores) AS p(name text, bridges int, pairs int, "rankedProbabilityScore" float8,
    "scoreAboveFit" float8, "scoreAboveFitLow" float8, "scoreAboveFitHigh" float8, "brierScore" float8,
    "meanAbsoluteError" float8, years int, skill float8, "skillLow" float8, "skillHigh" float8, "predictedFailed" float8,
    "observedFailed" float8)
WHERE j.kind = 'MODEL_FIT';
