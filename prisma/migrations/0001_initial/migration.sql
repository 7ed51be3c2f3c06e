-- Keys and names have the collation "C": lists are paged by them, so they must sort alike on every server.

-- CreateEnum
CREATE TYPE "DeckMaterial" AS ENUM ('CONCRETE', 'STEEL', 'TIMBER', 'OTHER');

-- CreateEnum
CREATE TYPE "InspectionScale" AS ENUM ('UPDATED', 'STATES', 'NBE', 'NBI', 'BCI', 'GOOD_FAIR_POOR');

-- CreateEnum
CREATE TYPE "DatasetKind" AS ENUM ('COST_TABLE', 'TRANSITION_MODEL', 'CLIMATE_SCENARIO');

-- CreateEnum
CREATE TYPE "JobKind" AS ENUM ('RUN', 'DERIVATION', 'CALIBRATION', 'SENSITIVITY', 'GRID', 'MODEL_FIT', 'NETWORK_PLAN');

-- CreateEnum
CREATE TYPE "JobStatus" AS ENUM ('QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELLED');

-- CreateEnum
CREATE TYPE "Algorithm" AS ENUM ('EXACT', 'NSGA2', 'MOPSO');

-- CreateEnum
CREATE TYPE "FrontRegion" AS ENUM ('STEEP', 'KNEE', 'FLAT');

-- CreateTable
CREATE TABLE "Bridge" (
    "id" SERIAL NOT NULL,
    "key" TEXT COLLATE "C" NOT NULL,
    "name" TEXT,
    "deckArea" DOUBLE PRECISION,
    "yearBuilt" INTEGER,
    "deckYear" INTEGER,
    "coverMm" DOUBLE PRECISION,
    "agency" TEXT,
    "structureNumber" TEXT,
    "deckMaterial" "DeckMaterial",
    "deckType" TEXT,
    "wearingSurface" TEXT,
    "membrane" TEXT,
    "deckProtection" TEXT,
    "dailyTraffic" DOUBLE PRECISION,
    "detourKm" DOUBLE PRECISION,
    "latitude" DOUBLE PRECISION,
    "longitude" DOUBLE PRECISION,
    "inventoryYear" INTEGER,
    "source" TEXT,

    CONSTRAINT "Bridge_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Inspection" (
    "bridgeId" INTEGER NOT NULL,
    "year" INTEGER NOT NULL,
    "scale" "InspectionScale" NOT NULL,
    "date" TEXT,
    "rating" TEXT,
    "stateProbabilities" JSONB NOT NULL,
    "assumption" TEXT,
    "source" TEXT,
    "update" JSONB,

    CONSTRAINT "Inspection_pkey" PRIMARY KEY ("bridgeId","year","scale")
);

-- CreateTable
CREATE TABLE "Dataset" (
    "kind" "DatasetKind" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "latestVersion" INTEGER NOT NULL,
    "archived" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "Dataset_pkey" PRIMARY KEY ("kind","name")
);

-- CreateTable
CREATE TABLE "DatasetVersion" (
    "id" SERIAL NOT NULL,
    "kind" "DatasetKind" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "version" INTEGER NOT NULL,
    "contentHash" TEXT NOT NULL,
    "content" JSONB NOT NULL,
    "note" TEXT,
    "source" TEXT,
    "sourceDate" TEXT,
    "sourceFiles" JSONB NOT NULL DEFAULT '[]',
    "assumptions" TEXT[],
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "createdBy" TEXT NOT NULL,
    "basedOnId" INTEGER,

    CONSTRAINT "DatasetVersion_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ClimateYear" (
    "versionId" INTEGER NOT NULL,
    "year" INTEGER NOT NULL,
    "meanTemperatureC" DOUBLE PRECISION,
    "totalPrecipitationMm" DOUBLE PRECISION,
    "winterPrecipitationDays" INTEGER,
    "freezeThawDays" INTEGER,
    "coverage" DOUBLE PRECISION NOT NULL,
    "projected" BOOLEAN NOT NULL,

    CONSTRAINT "ClimateYear_pkey" PRIMARY KEY ("versionId","year")
);

-- CreateTable
CREATE TABLE "Job" (
    "id" SERIAL NOT NULL,
    "kind" "JobKind" NOT NULL,
    "status" "JobStatus" NOT NULL DEFAULT 'QUEUED',
    "progress" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "label" TEXT,
    "warnings" TEXT[],
    "assumptions" TEXT[],
    "errorCode" TEXT,
    "errorMessage" TEXT,
    "attempt" INTEGER NOT NULL DEFAULT 0,
    "lostAttempts" INTEGER NOT NULL DEFAULT 0,
    "heartbeatAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "createdBy" TEXT NOT NULL,
    "idempotencyKey" TEXT,
    "requestHash" TEXT,
    "startedAt" TIMESTAMPTZ(3),
    "finishedAt" TIMESTAMPTZ(3),
    "parentId" INTEGER,

    CONSTRAINT "Job_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "JobInput" (
    "jobId" INTEGER NOT NULL,
    "versionId" INTEGER NOT NULL,

    CONSTRAINT "JobInput_pkey" PRIMARY KEY ("jobId","versionId")
);

-- CreateTable
CREATE TABLE "Study" (
    "id" INTEGER NOT NULL,
    "request" JSONB NOT NULL,
    "evidence" JSONB,
    "result" JSONB,

    CONSTRAINT "Study_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "JobOutput" (
    "jobId" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "versionId" INTEGER NOT NULL,

    CONSTRAINT "JobOutput_pkey" PRIMARY KEY ("jobId","position")
);

-- CreateTable
CREATE TABLE "Run" (
    "id" INTEGER NOT NULL,
    "bridgeId" INTEGER NOT NULL,
    "costTableId" INTEGER NOT NULL,
    "transitionModelId" INTEGER NOT NULL,
    "request" JSONB NOT NULL,
    "deck" JSONB NOT NULL,
    "pinned" JSONB NOT NULL,
    "algorithm" "Algorithm" NOT NULL,
    "settings" JSONB NOT NULL,
    "seed" INTEGER NOT NULL,
    "solverVersion" INTEGER NOT NULL,
    "provenOptimal" BOOLEAN NOT NULL DEFAULT false,
    "gap" JSONB,
    "solveSeconds" DOUBLE PRECISION,
    "convergence" JSONB,

    CONSTRAINT "Run_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "RunClimate" (
    "runId" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "transitionModelId" INTEGER NOT NULL,
    "weight" DOUBLE PRECISION NOT NULL,
    "pinned" JSONB NOT NULL,

    CONSTRAINT "RunClimate_pkey" PRIMARY KEY ("runId","position")
);

-- CreateTable
CREATE TABLE "Solution" (
    "runId" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "npvc" DOUBLE PRECISION NOT NULL,
    "spalling" DOUBLE PRECISION NOT NULL,
    "peakAnnualCost" DOUBLE PRECISION NOT NULL,
    "schedule" TEXT NOT NULL,
    "marginalCost" DOUBLE PRECISION,
    "region" "FrontRegion",
    "isKnee" BOOLEAN NOT NULL,
    "agencyNpvc" DOUBLE PRECISION NOT NULL,
    "userCost" DOUBLE PRECISION,
    "co2eKg" DOUBLE PRECISION,

    CONSTRAINT "Solution_pkey" PRIMARY KEY ("runId","position")
);

-- CreateTable
CREATE TABLE "SolutionOutcome" (
    "runId" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "climate" INTEGER NOT NULL,
    "npvc" DOUBLE PRECISION NOT NULL,
    "spalling" DOUBLE PRECISION NOT NULL,
    "peakAnnualCost" DOUBLE PRECISION NOT NULL,
    "regret" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "SolutionOutcome_pkey" PRIMARY KEY ("runId","position","climate")
);

-- CreateTable
CREATE TABLE "NetworkDeck" (
    "jobId" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "bridgeId" INTEGER NOT NULL,
    "transitionModelId" INTEGER NOT NULL,
    "deckArea" DOUBLE PRECISION NOT NULL,
    "weight" DOUBLE PRECISION NOT NULL,
    "initialState" JSONB NOT NULL,
    "initialStateSource" TEXT NOT NULL,
    "schedule" TEXT NOT NULL,
    "objective" DOUBLE PRECISION NOT NULL,
    "unaffordable" JSONB,

    CONSTRAINT "NetworkDeck_pkey" PRIMARY KEY ("jobId","position")
);

-- CreateTable
CREATE TABLE "NetworkProject" (
    "jobId" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "year" INTEGER NOT NULL,
    "action" TEXT NOT NULL,
    "cost" DOUBLE PRECISION NOT NULL,
    "committed" BOOLEAN NOT NULL,

    CONSTRAINT "NetworkProject_pkey" PRIMARY KEY ("jobId","year","position")
);

-- CreateTable
CREATE TABLE "Seed" (
    "name" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "Seed_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "Token" (
    "name" TEXT COLLATE "C" NOT NULL,
    "hash" TEXT NOT NULL,
    "readOnly" BOOLEAN NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "revokedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Token_pkey" PRIMARY KEY ("name")
);

-- CreateIndex
CREATE UNIQUE INDEX "Bridge_key_key" ON "Bridge"("key");

-- CreateIndex
CREATE INDEX "DatasetVersion_basedOnId_idx" ON "DatasetVersion"("basedOnId");

-- CreateIndex
CREATE UNIQUE INDEX "DatasetVersion_kind_name_version_key" ON "DatasetVersion"("kind", "name", "version");

-- CreateIndex
CREATE INDEX "Job_status_idx" ON "Job"("status");

-- CreateIndex
CREATE INDEX "Job_label_idx" ON "Job"("label");

-- CreateIndex
CREATE INDEX "Job_parentId_idx" ON "Job"("parentId");

-- CreateIndex
CREATE UNIQUE INDEX "Job_createdBy_idempotencyKey_key" ON "Job"("createdBy", "idempotencyKey");

-- CreateIndex
CREATE INDEX "JobInput_versionId_jobId_idx" ON "JobInput"("versionId", "jobId");

-- CreateIndex
CREATE INDEX "JobOutput_versionId_idx" ON "JobOutput"("versionId");

-- CreateIndex
CREATE INDEX "Run_bridgeId_id_idx" ON "Run"("bridgeId", "id");

-- CreateIndex
CREATE INDEX "NetworkProject_jobId_position_idx" ON "NetworkProject"("jobId", "position");

-- CreateIndex
CREATE UNIQUE INDEX "Token_hash_key" ON "Token"("hash");

-- AddForeignKey
ALTER TABLE "Inspection" ADD CONSTRAINT "Inspection_bridgeId_fkey" FOREIGN KEY ("bridgeId") REFERENCES "Bridge"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DatasetVersion" ADD CONSTRAINT "DatasetVersion_basedOnId_fkey" FOREIGN KEY ("basedOnId") REFERENCES "DatasetVersion"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DatasetVersion" ADD CONSTRAINT "DatasetVersion_kind_name_fkey" FOREIGN KEY ("kind", "name") REFERENCES "Dataset"("kind", "name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ClimateYear" ADD CONSTRAINT "ClimateYear_versionId_fkey" FOREIGN KEY ("versionId") REFERENCES "DatasetVersion"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Job" ADD CONSTRAINT "Job_parentId_fkey" FOREIGN KEY ("parentId") REFERENCES "Job"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "JobInput" ADD CONSTRAINT "JobInput_jobId_fkey" FOREIGN KEY ("jobId") REFERENCES "Job"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "JobInput" ADD CONSTRAINT "JobInput_versionId_fkey" FOREIGN KEY ("versionId") REFERENCES "DatasetVersion"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Study" ADD CONSTRAINT "Study_id_fkey" FOREIGN KEY ("id") REFERENCES "Job"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "JobOutput" ADD CONSTRAINT "JobOutput_jobId_fkey" FOREIGN KEY ("jobId") REFERENCES "Job"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "JobOutput" ADD CONSTRAINT "JobOutput_versionId_fkey" FOREIGN KEY ("versionId") REFERENCES "DatasetVersion"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Run" ADD CONSTRAINT "Run_id_fkey" FOREIGN KEY ("id") REFERENCES "Job"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Run" ADD CONSTRAINT "Run_bridgeId_fkey" FOREIGN KEY ("bridgeId") REFERENCES "Bridge"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "RunClimate" ADD CONSTRAINT "RunClimate_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Solution" ADD CONSTRAINT "Solution_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SolutionOutcome" ADD CONSTRAINT "SolutionOutcome_runId_position_fkey" FOREIGN KEY ("runId", "position") REFERENCES "Solution"("runId", "position") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "NetworkDeck" ADD CONSTRAINT "NetworkDeck_jobId_fkey" FOREIGN KEY ("jobId") REFERENCES "Job"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "NetworkDeck" ADD CONSTRAINT "NetworkDeck_bridgeId_fkey" FOREIGN KEY ("bridgeId") REFERENCES "Bridge"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "NetworkProject" ADD CONSTRAINT "NetworkProject_jobId_position_fkey" FOREIGN KEY ("jobId", "position") REFERENCES "NetworkDeck"("jobId", "position") ON DELETE CASCADE ON UPDATE CASCADE;

-- Published versions and finished jobs are final, whatever code asks.
CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION 'this % row is final', TG_TABLE_NAME;
END $$;
CREATE TRIGGER final BEFORE UPDATE OR DELETE ON "DatasetVersion" FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER final BEFORE UPDATE ON "Solution" FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER final BEFORE UPDATE ON "Job" FOR EACH ROW
  WHEN (OLD."status" NOT IN ('QUEUED', 'RUNNING')) EXECUTE FUNCTION refuse_change();

-- The tables for BI tools; docs/tables.md describes every column. The /tables routes read these views too.
CREATE SCHEMA reporting;

-- Four shares, rescaled to sum to 1. Specks become 0, since a product that underflows is an error here.
CREATE FUNCTION reporting.shares(given jsonb) RETURNS float8[] LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
  share float8[] := ARRAY[given->>0, given->>1, given->>2, given->>3]::float8[];
  total float8 := share[1] + share[2] + share[3] + share[4];
BEGIN
  FOR i IN 1..4 LOOP
    share[i] := CASE WHEN share[i] < 1e-140 THEN 0 ELSE share[i] / total END;
  END LOOP;
  RETURN share;
END $$;

-- The evaluator, restated for readers that have only SQL. A test holds the two together.
CREATE FUNCTION reporting.follow_plan(problem jsonb, schedule text)
RETURNS TABLE (year int, action int, state float8[], cost float8, "discountFactor" float8)
LANGUAGE plpgsql IMMUTABLE STRICT ROWS 50 AS $$
DECLARE
  q float8[] := reporting.shares(problem->'initialState');
  tpms jsonb := problem->'tpms';
  rates jsonb := problem->'discountRates';
  firstYear int := 0;
  tpm jsonb;
  p float8[];
BEGIN
  FOR t IN 0..length(schedule) - 1 LOOP
    year := t;
    action := ascii(substr(schedule, t + 1, 1)) - ascii('A');
    cost := 0;
    FOR i IN 1..4 LOOP
      cost := cost + q[i] * ((problem->'unitCosts'->action->>(i - 1))::float8 * (problem->>'deckArea')::float8);
    END LOOP;
    "discountFactor" := exp((problem->>'inflationRate')::float8 * t)
      / (1 + (rates->>least(t, jsonb_array_length(rates) - 1))::float8) ^ t;
    q := CASE action WHEN 0 THEN q
      WHEN 1 THEN ARRAY[q[1], q[2] + q[3], 0, q[4]]
      WHEN 2 THEN ARRAY[q[1], q[2] + q[3] + q[4], 0, 0]
      ELSE ARRAY[1, 0, 0, 0]::float8[] END;
    IF action = 3 AND problem ? 'replacementTpms' THEN
      tpms := problem->'replacementTpms';
      firstYear := t;
    END IF;
    IF tpm IS DISTINCT FROM tpms->least(t - firstYear, jsonb_array_length(tpms) - 1) THEN
      tpm := tpms->least(t - firstYear, jsonb_array_length(tpms) - 1);
      p := reporting.shares(tpm->0) || reporting.shares(tpm->1) || reporting.shares(tpm->2);
    END IF;
    q := ARRAY[q[1] * p[1], q[1] * p[2] + q[2] * p[6], q[1] * p[3] + q[2] * p[7] + q[3] * p[11],
      q[1] * p[4] + q[2] * p[8] + q[3] * p[12] + q[4]];
    FOR i IN 1..4 LOOP
      IF q[i] < 1e-140 THEN q[i] := 0; END IF;
    END LOOP;
    state := q;
    RETURN NEXT;
  END LOOP;
END $$;

CREATE FUNCTION reporting.action_name(action int) RETURNS text LANGUAGE sql IMMUTABLE
RETURN (ARRAY['DO_NOTHING', 'MINOR_MAINTENANCE', 'MAJOR_MAINTENANCE', 'REPLACEMENT'])[action + 1];

CREATE VIEW reporting.bridges AS
SELECT b.key AS "bridgeKey", b.name, b.agency, b."structureNumber", b."deckArea", b."yearBuilt", b."deckYear",
  b."coverMm", b."deckMaterial"::text, b."deckType", b."wearingSurface", b.membrane, b."deckProtection",
  b."dailyTraffic", b."detourKm", b.latitude, b.longitude, i.year AS "conditionYear",
  (i.state->>0)::float8 AS sound, (i.state->>1)::float8 AS corroding, (i.state->>2)::float8 AS cracked,
  (i.state->>3)::float8 AS spalled, b.source
FROM "Bridge" b LEFT JOIN LATERAL (
  SELECT year, "stateProbabilities" AS state FROM "Inspection" WHERE "bridgeId" = b.id ORDER BY year DESC, scale LIMIT 1
) i ON TRUE;

CREATE VIEW reporting.inspections AS
SELECT b.key AS "bridgeKey", i.year AS "calendarYear", i.scale::text, make_date(i.year, 1, 1) AS date,
  i.date AS "inspectedOn", i.rating,
  (i."stateProbabilities"->>0)::float8 AS sound, (i."stateProbabilities"->>1)::float8 AS corroding,
  (i."stateProbabilities"->>2)::float8 AS cracked, (i."stateProbabilities"->>3)::float8 AS spalled,
  i.assumption, i.source
FROM "Inspection" i JOIN "Bridge" b ON b.id = i."bridgeId";

CREATE VIEW reporting.runs AS
SELECT r.id AS "runId", j.label, b.key AS "bridgeKey", j.status::text, r.algorithm::text, r.seed, r."provenOptimal",
  (SELECT count(*)::int FROM "Solution" WHERE "runId" = r.id) AS "solutionCount",
  (r.pinned->>'startYear')::int AS "startYear", make_date((r.pinned->>'startYear')::int, 1, 1) AS "startDate",
  (r.pinned->'problem'->>'horizonYears')::int AS "horizonYears",
  (r.pinned->'problem'->>'deckArea')::float8 AS "deckArea", (r.pinned->>'coverMm')::float8 AS "coverMm",
  (r.pinned->'problem'->>'annualBudget')::float8 AS "annualBudget", r.pinned->>'currency' AS currency,
  r.pinned->>'initialStateSource' AS "initialStateSource",
  c.id AS "costTableId", c.name AS "costTable", c.version AS "costTableVersion",
  m.id AS "transitionModelId", m.name AS "transitionModel", m.version AS "transitionModelVersion",
  w.id AS "climateScenarioId", w.name AS "climateScenario", w.version AS "climateScenarioVersion",
  greatest(1, (SELECT count(*)::int FROM "RunClimate" WHERE "runId" = r.id)) AS "climateCount",
  coalesce((r.pinned->'problem'->'society'->>'priced')::boolean, FALSE) AS "priceSociety",
  (SELECT CASE kind WHEN 'GRID' THEN id ELSE "parentId" END FROM "Job" WHERE id = j."parentId") AS "gridId",
  r."solveSeconds", j."createdAt", j."createdBy", j."finishedAt", j."errorMessage",
  nullif(array_to_string(j.warnings, ' | '), '') AS warnings,
  nullif(array_to_string(j.assumptions, ' | '), '') AS assumptions
FROM "Run" r JOIN "Job" j USING (id) JOIN "Bridge" b ON b.id = r."bridgeId"
JOIN "DatasetVersion" c ON c.id = r."costTableId" JOIN "DatasetVersion" m ON m.id = r."transitionModelId"
LEFT JOIN "DatasetVersion" w ON w.id = m."basedOnId" AND w.kind = 'CLIMATE_SCENARIO';

CREATE VIEW reporting.solutions AS
SELECT 'r' || s."runId" || 'p' || s.position AS "solutionId", s."runId", b.key AS "bridgeKey", s.position,
  s.npvc, s.spalling, s."peakAnnualCost", s."marginalCost", s.region::text, s."isKnee", s.schedule,
  length(translate(s.schedule, 'ACD', '')) AS "minorMaintenanceCount",
  length(translate(s.schedule, 'ABD', '')) AS "majorMaintenanceCount",
  length(translate(s.schedule, 'ABC', '')) AS "replacementCount",
  reporting.action_name(ascii(work.rest) - ascii('A')) AS "firstAction",
  (r.pinned->>'startYear')::int + length(s.schedule) - length(work.rest) AS "firstActionYear",
  s."agencyNpvc", s."userCost", s."co2eKg",
  r.pinned->>'currency' AS currency
FROM "Solution" s JOIN "Run" r ON r.id = s."runId" JOIN "Bridge" b ON b.id = r."bridgeId",
  LATERAL (SELECT nullif(ltrim(s.schedule, 'A'), '') AS rest) work;

CREATE VIEW reporting.plan_years AS
SELECT 'r' || s."runId" || 'p' || s.position AS "solutionId", s."runId", b.key AS "bridgeKey", s.position, y.year,
  (r.pinned->>'startYear')::int + y.year AS "calendarYear",
  make_date((r.pinned->>'startYear')::int + y.year, 1, 1) AS date, reporting.action_name(y.action) AS action,
  y.state[1] AS sound, y.state[2] AS corroding, y.state[3] AS cracked, y.state[4] AS spalled,
  y.state[1] + 2 * y.state[2] + 3 * y.state[3] + 4 * y.state[4] AS "expectedState",
  y.cost, y.cost * y."discountFactor" AS "discountedCost",
  (r.pinned->'problem'->'society'->'userCosts'->>y.action)::float8 AS "userCost",
  (r.pinned->'problem'->'society'->'co2eKg'->>y.action)::float8 AS "co2eKg", r.pinned->>'currency' AS currency
FROM "Solution" s JOIN "Run" r ON r.id = s."runId" JOIN "Bridge" b ON b.id = r."bridgeId",
  LATERAL reporting.follow_plan(r.pinned->'problem', s.schedule) y;

CREATE VIEW reporting.dataset_versions AS
SELECT v.id AS "versionId", v.kind::text, v.name, v.version, v.version = d."latestVersion" AS "isLatest", d.archived,
  v."contentHash", v."basedOnId", v.note, v.source, v."sourceDate"::date,
  CASE WHEN v.kind = 'COST_TABLE' THEN v.content->>'currency' END AS currency, v."createdAt", v."createdBy",
  nullif(array_to_string(v.assumptions, ' | '), '') AS assumptions
FROM "DatasetVersion" v JOIN "Dataset" d USING (kind, name);

CREATE VIEW reporting.climate_years AS
SELECT v.id AS "climateScenarioId", v.name AS "climateScenario", v.version AS "climateScenarioVersion",
  y.year AS "calendarYear", make_date(y.year, 1, 1) AS date, y."meanTemperatureC", y."totalPrecipitationMm",
  y."winterPrecipitationDays", y."freezeThawDays", y.coverage, y.projected
FROM "ClimateYear" y JOIN "DatasetVersion" v ON v.id = y."versionId";

CREATE VIEW reporting.state_curves AS
SELECT v.id AS "transitionModelId", v.name AS "transitionModel", v.version AS "transitionModelVersion", y.age,
  derived."firstYear" + y.age AS "calendarYear", make_date(derived."firstYear" + y.age, 1, 1) AS date,
  y.state[1] AS sound, y.state[2] AS corroding, y.state[3] AS cracked, y.state[4] AS spalled,
  (derived.states->y.age->>0)::float8 AS "derivedSound", (derived.states->y.age->>1)::float8 AS "derivedCorroding",
  (derived.states->y.age->>2)::float8 AS "derivedCracked", (derived.states->y.age->>3)::float8 AS "derivedSpalled"
FROM "DatasetVersion" v LEFT JOIN LATERAL (
  SELECT (s.result->>'firstYear')::int AS "firstYear",
    CASE o.position WHEN 0 THEN s.result ELSE s.result->'alternatives'->(o.position - 1) END->'states' AS states
  FROM "JobOutput" o JOIN "Job" j ON j.id = o."jobId" JOIN "Study" s ON s.id = j.id
  WHERE o."versionId" = v.id AND j.kind = 'DERIVATION' ORDER BY j."finishedAt", j.id LIMIT 1
) derived ON TRUE, LATERAL (
  SELECT 0 AS age, ARRAY[1, 0, 0, 0]::float8[] AS state UNION ALL
  SELECT year + 1, state FROM reporting.follow_plan(
    v.content || '{"initialState": [1, 0, 0, 0]}', repeat('A', greatest(100, jsonb_array_length(derived.states) - 1)))
) y
WHERE v.kind = 'TRANSITION_MODEL';

CREATE VIEW reporting.solution_outcomes AS
SELECT 'r' || o."runId" || 'p' || o.position AS "solutionId", o."runId", o.position, o.climate,
  m.id AS "transitionModelId", m.name AS "transitionModel", m.version AS "transitionModelVersion", c.weight,
  o.npvc, o.spalling, o."peakAnnualCost", o.regret, c.pinned->>'currency' AS currency
FROM "SolutionOutcome" o JOIN "RunClimate" c ON (c."runId", c.position) = (o."runId", o.climate)
JOIN "DatasetVersion" m ON m.id = c."transitionModelId";

CREATE VIEW reporting.condition_updates AS
SELECT b.key AS "bridgeKey", i.year AS "calendarYear", state, make_date(i.year, 1, 1) AS date,
  (i.update->'prior'->>(state - 1))::float8 AS prior, (i.update->'observed'->>(state - 1))::float8 AS observed,
  (i.update->'posterior'->>(state - 1))::float8 AS posterior, i.assumption, i.source
FROM "Inspection" i JOIN "Bridge" b ON b.id = i."bridgeId", generate_series(1, 4) state
WHERE i.scale = 'UPDATED';

CREATE VIEW reporting.jobs AS
SELECT j.id AS "jobId", j.kind::text, j.label, j.status::text, j."parentId",
  (SELECT string_agg(v.name || ', version ' || v.version, ' | ' ORDER BY v.id)
    FROM "JobInput" i JOIN "DatasetVersion" v ON v.id = i."versionId" WHERE i."jobId" = j.id) AS inputs,
  j."createdAt", j."createdBy", j."finishedAt", j."errorMessage",
  nullif(array_to_string(j.warnings, ' | '), '') AS warnings,
  nullif(array_to_string(j.assumptions, ' | '), '') AS assumptions
FROM "Job" j;

CREATE VIEW reporting.sensitivity_points AS
SELECT s.id AS "jobId", f->>'factor' AS factor, n::int - 1 AS position, (s.request->>'runId')::int AS "runId",
  (s.request->'settings'->>'maxSpalling')::float8 AS "maxSpalling", p.change, p.npvc,
  p.npvc - (s.result->'base'->>'npvc')::float8 AS "extraCost", (f->>'swing')::float8 AS swing, p.spalling, p.schedule,
  p."firstAction", p."firstActionYear", p."provenOptimal", s.request->'climates'->0->'pinned'->>'currency' AS currency
FROM "Study" s JOIN "Job" j USING (id), jsonb_array_elements(s.result->'factors') f,
  jsonb_array_elements(f->'points') WITH ORDINALITY AS listed(point, n),
  jsonb_to_record(point) AS p(change float8, npvc float8, spalling float8, schedule text, "firstAction" text,
    "firstActionYear" int, "provenOptimal" boolean)
WHERE j.kind = 'SENSITIVITY';

CREATE VIEW reporting.fit_scores AS
SELECT s.id AS "jobId", "withRepairs", n::int - 1 AS position, o."versionId" AS "transitionModelId", p.*
FROM "Study" s JOIN "Job" j USING (id) JOIN "JobOutput" o ON o."jobId" = s.id, unnest(ARRAY[FALSE, TRUE]) "withRepairs",
  jsonb_array_elements(s.result->CASE WHEN "withRepairs" THEN 'validationWithRepairs' ELSE 'validation' END)
    WITH ORDINALITY AS listed(scores, n),
  jsonb_to_record(scores) AS p(name text, bridges int, pairs int, "rankedProbabilityScore" float8,
    "scoreAboveFit" float8, "scoreAboveFitLow" float8, "scoreAboveFitHigh" float8, "brierScore" float8,
    "meanAbsoluteError" float8)
WHERE j.kind = 'MODEL_FIT';

CREATE VIEW reporting.network_plans AS
SELECT s.id AS "jobId", j.label, p."startYear", make_date(p."startYear", 1, 1) AS "startDate", p."horizonYears",
  p."tailYears", p."weightByTraffic", (s.request->>'deckCount')::int AS "deckCount",
  (s.request->>'deckArea')::float8 AS "deckArea", (s.request->>'costTableId')::int AS "costTableId",
  (s.result->>'objective')::float8 AS objective, (s.result->>'lowerBound')::float8 AS "lowerBound",
  (s.result->>'gap')::float8 AS gap,
  jsonb_path_query_first(s.result, '$.baselines[*] ? (@.rule == "WORST_FIRST").objective')::float8 AS "worstFirstObjective",
  jsonb_path_query_first(s.result, '$.baselines[*] ? (@.rule == "BENEFIT_COST").objective')::float8 AS "benefitCostObjective",
  (s.result->'steadyBudget'->>'yearlyBudget')::float8 AS "steadyBudget", s.request->>'currency' AS currency
FROM "Study" s JOIN "Job" j USING (id),
  jsonb_to_record(s.request->'settings') AS p("startYear" int, "horizonYears" int, "tailYears" int, "weightByTraffic" boolean)
WHERE j.kind = 'NETWORK_PLAN' AND j.status = 'SUCCEEDED';

CREATE VIEW reporting.network_years AS
SELECT p."jobId", y.year, p."startYear" + y.year AS "calendarYear", make_date(p."startYear" + y.year, 1, 1) AS date,
  y.budget, y.spending, y."marginalBenefit", y.areas[1] AS "soundArea", y.areas[2] AS "corrodingArea",
  y.areas[3] AS "crackedArea", y.areas[4] AS "spalledArea",
  (jsonb_path_query_first(s.result, '$.baselines[*] ? (@.rule == "WORST_FIRST").spalledAreas')->>y.year)::float8
    AS "worstFirstSpalledArea",
  (jsonb_path_query_first(s.result, '$.baselines[*] ? (@.rule == "BENEFIT_COST").spalledAreas')->>y.year)::float8
    AS "benefitCostSpalledArea",
  p.currency
FROM reporting.network_plans p JOIN "Study" s ON s.id = p."jobId",
  jsonb_to_recordset(s.result->'years') AS y(year int, budget float8, spending float8, "marginalBenefit" float8, areas float8[]);

CREATE VIEW reporting.network_funding_levels AS
SELECT p."jobId", n::int - 1 AS position, l.*, p.currency
FROM reporting.network_plans p JOIN "Study" s ON s.id = p."jobId",
  jsonb_array_elements(nullif(s.result->'fundingCurve', 'null')) WITH ORDINALITY AS listed(level, n),
  jsonb_to_record(level) AS l("yearlyBudget" float8, objective float8, "lowerBound" float8, "meanSpalledArea" float8,
    "finalSpalledArea" float8);

CREATE VIEW reporting.network_decks AS
SELECT d."jobId", d.position, b.key AS "bridgeKey", d."transitionModelId", d."deckArea", d.weight, d."initialStateSource",
  (d."initialState"->>3)::float8 AS "initialSpalled", d.schedule, d.objective, d.unaffordable IS NOT NULL AS oversized
FROM "NetworkDeck" d JOIN "Bridge" b ON b.id = d."bridgeId";

CREATE VIEW reporting.network_projects AS
WITH plans AS MATERIALIZED (SELECT "jobId", "startYear", currency FROM reporting.network_plans)
SELECT w."jobId", w.year, w.position, b.key AS "bridgeKey", p."startYear" + w.year AS "calendarYear",
  make_date(p."startYear" + w.year, 1, 1) AS date, w.action, w.cost, w.committed, p.currency
FROM "NetworkProject" w JOIN "NetworkDeck" d USING ("jobId", position) JOIN "Bridge" b ON b.id = d."bridgeId"
JOIN plans p USING ("jobId");
