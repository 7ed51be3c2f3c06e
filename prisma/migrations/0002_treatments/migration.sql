-- Treatments and condition scales as data, a history of work, and the cost of each plan's work.
-- No stored row changes. Views are replaced in place and only gain columns, so grants and views built on them stay.

ALTER TABLE "Solution" ADD COLUMN "workCost" DOUBLE PRECISION, ADD COLUMN "discountedWorkCost" DOUBLE PRECISION;

CREATE TABLE "Work" (
    "bridgeId" INTEGER NOT NULL,
    "year" INTEGER NOT NULL,
    "treatment" TEXT COLLATE "C" NOT NULL,
    "date" TEXT,
    "recordedAs" TEXT,
    "source" TEXT,

    CONSTRAINT "Work_pkey" PRIMARY KEY ("bridgeId","year","treatment")
);

ALTER TABLE "Work" ADD CONSTRAINT "Work_bridgeId_fkey" FOREIGN KEY ("bridgeId") REFERENCES "Bridge"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Shares rescaled to sum to 1. Specks become 0, since a product that underflows is an error here.
CREATE OR REPLACE FUNCTION reporting.shares(given jsonb) RETURNS float8[] LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
  share float8[] := translate(given::text, '[]', '{}')::float8[];
  total float8 := 0;
BEGIN
  FOR i IN 1..cardinality(share) LOOP
    total := total + share[i];
  END LOOP;
  FOR i IN 1..cardinality(share) LOOP
    share[i] := CASE WHEN share[i] < 1e-140 THEN 0 ELSE share[i] / total END;
  END LOOP;
  RETURN share;
END $$;

-- The scale of a pinned problem or of a dataset's content.
CREATE FUNCTION reporting.scale_of(owner jsonb) RETURNS jsonb LANGUAGE sql IMMUTABLE
RETURN coalesce(owner->'scale',
  '{"name": "corrosion", "states": ["sound", "corroding", "cracked", "spalled"], "failedStates": 1}');

CREATE FUNCTION reporting.states_of(scale jsonb) RETURNS TABLE (state int, "stateName" text, failed boolean)
LANGUAGE sql IMMUTABLE ROWS 7 AS $$
  SELECT n::int, name, n > jsonb_array_length(scale->'states') - (scale->>'failedStates')::int
  FROM jsonb_array_elements_text(scale->'states') WITH ORDINALITY AS listed(name, n)
$$;

-- A problem's catalogue, doing nothing first. Without treatments it is the paper's, whose prices are in unitCosts.
CREATE FUNCTION reporting.actions_of(problem jsonb) RETURNS jsonb LANGUAGE sql IMMUTABLE
RETURN '[{"code": "A", "kind": "DO_NOTHING"}]' || coalesce(problem->'treatments', '[
  {"code": "B", "name": "Minor maintenance", "kind": "MINOR_MAINTENANCE", "effect": [[1,0,0,0], [0,1,0,0], [0,1,0,0], [0,0,0,1]]},
  {"code": "C", "name": "Major maintenance", "kind": "MAJOR_MAINTENANCE", "effect": [[1,0,0,0], [0,1,0,0], [0,1,0,0], [0,1,0,0]]},
  {"code": "D", "name": "Replacement", "kind": "REPLACEMENT"}]');

CREATE FUNCTION reporting.letters_of(actions jsonb) RETURNS text LANGUAGE sql IMMUTABLE
RETURN translate(jsonb_path_query_array(actions, '$[*].code')::text, '[]", ', '');

CREATE FUNCTION reporting.count_of(kind text, actions jsonb, schedule text) RETURNS int LANGUAGE sql IMMUTABLE
RETURN length(schedule) - length(translate(schedule,
  jsonb_path_query_array(actions, '$[*] ? (@.kind == $kind).code', jsonb_build_object('kind', kind))::text, ''));

-- The evaluator, restated for readers that have only SQL. A test holds the two together.
-- `action` is a place in actions_of.
CREATE OR REPLACE FUNCTION reporting.follow_plan(problem jsonb, schedule text)
RETURNS TABLE (year int, action int, state float8[], cost float8, "discountFactor" float8)
LANGUAGE plpgsql IMMUTABLE STRICT ROWS 50 AS $$
DECLARE
  q float8[] := reporting.shares(problem->'initialState');
  n int := cardinality(q);
  actions jsonb := reporting.actions_of(problem);
  letters text := reporting.letters_of(actions);
  paperCosts jsonb := problem->'unitCosts';
  area float8 := problem->>'deckArea';
  inflation float8 := problem->>'inflationRate';
  tpms jsonb := problem->'tpms';
  rates jsonb := problem->'discountRates';
  firstYear int := 0;
  protection jsonb;
  protectedUntil int := 0;
  taken jsonb;
  prices jsonb;
  tpm jsonb;
  p float8[];
  effect float8[];
  moved float8[];
  wearing float8;
BEGIN
  FOR taken IN SELECT jsonb_array_elements(problem->'pastWork') LOOP
    year := taken->>'year';
    taken := actions->(strpos(letters, taken->>'action') - 1);
    IF taken ? 'protection' OR taken->>'kind' = 'REPLACEMENT' THEN
      protection := taken->'protection';
      protectedUntil := coalesce(year + (protection->>'years')::int, 0);
    END IF;
  END LOOP;
  FOR t IN 0..length(schedule) - 1 LOOP
    year := t;
    action := strpos(letters, substr(schedule, t + 1, 1)) - 1;
    IF action < 0 THEN
      RAISE EXCEPTION 'plan year % has a letter that is none of %', t, letters;
    END IF;
    taken := actions->action;
    prices := coalesce(taken->'unitCosts', paperCosts->action);
    cost := 0;
    IF prices IS NOT NULL THEN
      FOR i IN 1..n LOOP
        cost := cost + q[i] * ((prices->>(i - 1))::float8 * area + coalesce((taken->>'fixedCost')::float8, 0));
      END LOOP;
    END IF;
    "discountFactor" := exp(inflation * t) / (1 + (rates->>least(t, jsonb_array_length(rates) - 1))::float8) ^ t;
    IF taken ? 'effect' THEN
      moved := array_fill(0, ARRAY[n]);
      FOR i IN 1..n LOOP
        effect := reporting.shares(taken->'effect'->(i - 1));
        FOR j IN 1..i LOOP
          moved[j] := moved[j] + q[i] * effect[j];
        END LOOP;
      END LOOP;
      q := moved;
    ELSIF taken->>'kind' = 'REPLACEMENT' THEN
      q := 1::float8 || array_fill(0::float8, ARRAY[n - 1]);
    END IF;
    IF taken ? 'protection' OR taken->>'kind' = 'REPLACEMENT' THEN
      protection := taken->'protection';
      protectedUntil := coalesce(t + (protection->>'years')::int, 0);
    END IF;
    IF taken->>'kind' = 'REPLACEMENT' AND problem ? 'replacementTpms' THEN
      tpms := problem->'replacementTpms';
      firstYear := t;
    END IF;
    IF tpm IS DISTINCT FROM tpms->least(t - firstYear, jsonb_array_length(tpms) - 1) THEN
      tpm := tpms->least(t - firstYear, jsonb_array_length(tpms) - 1);
      p := '{}';
      FOR i IN 1..n LOOP
        p := p || reporting.shares(tpm->(i - 1));
      END LOOP;
    END IF;
    moved := array_fill(0, ARRAY[n]);
    FOR i IN 1..n LOOP
      CONTINUE WHEN q[i] < 1e-140;
      wearing := q[i];
      IF t < protectedUntil AND i < n THEN
        wearing := wearing * round((protection->'rateFactors'->>(i - 1))::numeric, 20)::float8;
        moved[i] := moved[i] + (q[i] - wearing);
      END IF;
      FOR j IN i..n LOOP
        moved[j] := moved[j] + wearing * p[n * (i - 1) + j];
      END LOOP;
    END LOOP;
    FOR i IN 1..n LOOP
      q[i] := CASE WHEN moved[i] < 1e-140 THEN 0 ELSE moved[i] END;
    END LOOP;
    state := q;
    RETURN NEXT;
  END LOOP;
END $$;

CREATE OR REPLACE VIEW reporting.runs AS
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
  nullif(array_to_string(j.assumptions, ' | '), '') AS assumptions, reporting.scale_of(r.pinned)->>'name' AS scale
FROM "Run" r JOIN "Job" j USING (id) JOIN "Bridge" b ON b.id = r."bridgeId"
JOIN "DatasetVersion" c ON c.id = r."costTableId" JOIN "DatasetVersion" m ON m.id = r."transitionModelId"
LEFT JOIN "DatasetVersion" w ON w.id = m."basedOnId" AND w.kind = 'CLIMATE_SCENARIO';

-- A front with only the figures that are stored. The /tables route reads this, and works out the rest far faster than SQL.
CREATE VIEW "StoredSolution" AS
SELECT 'r' || s."runId" || 'p' || s.position AS "solutionId", s."runId", b.key AS "bridgeKey", s.position,
  s.npvc, s.spalling, s."peakAnnualCost", s."marginalCost", s.region::text, s."isKnee", s.schedule,
  reporting.count_of('MINOR_MAINTENANCE', own.actions, s.schedule) AS "minorMaintenanceCount",
  reporting.count_of('MAJOR_MAINTENANCE', own.actions, s.schedule) AS "majorMaintenanceCount",
  reporting.count_of('REPLACEMENT', own.actions, s.schedule) AS "replacementCount",
  first.action->>'kind' AS "firstAction", own."startYear" + length(s.schedule) - length(work.rest) AS "firstActionYear",
  s."agencyNpvc", s."userCost", s."co2eKg", own.currency, first.action->>'name' AS "firstTreatment",
  (SELECT string_agg(own."startYear" + n - 1 || ' ' || (own.actions->(strpos(own.letters, letter) - 1)->>'name'), '; ' ORDER BY n)
    FROM string_to_table(s.schedule, NULL) WITH ORDINALITY AS years(letter, n) WHERE letter <> 'A') AS work,
  s."workCost", s."discountedWorkCost", s."discountedWorkCost" - s."agencyNpvc" AS "residualValue"
FROM "Solution" s JOIN "Run" r ON r.id = s."runId" JOIN "Bridge" b ON b.id = r."bridgeId",
  -- OFFSET keeps these from being read out of the pinned problem again at every use.
  LATERAL (
    SELECT actions, reporting.letters_of(actions) AS letters, (r.pinned->>'startYear')::int AS "startYear",
      r.pinned->>'currency' AS currency
    FROM reporting.actions_of(r.pinned->'problem') actions OFFSET 0
  ) own,
  LATERAL (SELECT nullif(ltrim(s.schedule, 'A'), '') AS rest) work,
  LATERAL (SELECT own.actions->(strpos(own.letters, left(work.rest, 1)) - 1) AS action) first;

CREATE OR REPLACE VIEW reporting.solutions AS
SELECT "solutionId", "runId", "bridgeKey", position, npvc, spalling, "peakAnnualCost", "marginalCost", region, "isKnee",
  schedule, "minorMaintenanceCount", "majorMaintenanceCount", "replacementCount", "firstAction", "firstActionYear",
  "agencyNpvc", "userCost", "co2eKg", currency, "firstTreatment", work,
  coalesce(s."workCost", (
    SELECT sum(coalesce(c.weight, 1) * y.cost) FROM "Run" r LEFT JOIN "RunClimate" c ON c."runId" = r.id,
      reporting.follow_plan(coalesce(c.pinned, r.pinned)->'problem', s.schedule) y WHERE r.id = s."runId")) AS "workCost",
  filled."discountedWorkCost", filled."discountedWorkCost" - s."agencyNpvc" AS "residualValue"
FROM "StoredSolution" s, LATERAL (
  SELECT coalesce(s."discountedWorkCost", (
    SELECT sum(coalesce(c.weight, 1) * y.cost * y."discountFactor") FROM "Run" r LEFT JOIN "RunClimate" c ON c."runId" = r.id,
      reporting.follow_plan(coalesce(c.pinned, r.pinned)->'problem', s.schedule) y WHERE r.id = s."runId")) AS "discountedWorkCost"
) filled;

CREATE OR REPLACE VIEW reporting.plan_years AS
SELECT 'r' || s."runId" || 'p' || s.position AS "solutionId", s."runId", b.key AS "bridgeKey", s.position, y.year,
  own."startYear" + y.year AS "calendarYear", make_date(own."startYear" + y.year, 1, 1) AS date,
  own.actions->y.action->>'kind' AS action,
  corrosion.state[1] AS sound, corrosion.state[2] AS corroding, corrosion.state[3] AS cracked, corrosion.state[4] AS spalled,
  (SELECT sum(n * share) FROM unnest(y.state) WITH ORDINALITY AS listed(share, n)) AS "expectedState",
  y.cost, y.cost * y."discountFactor" AS "discountedCost",
  (own.society->'userCosts'->>y.action)::float8 AS "userCost", (own.society->'co2eKg'->>y.action)::float8 AS "co2eKg",
  own.currency, own.actions->y.action->>'name' AS treatment,
  (SELECT sum(share) FROM unnest(y.state[cardinality(y.state) - own."failedStates" + 1:]) share) AS "failedShare"
FROM "Solution" s JOIN "Run" r ON r.id = s."runId" JOIN "Bridge" b ON b.id = r."bridgeId",
  LATERAL (
    SELECT reporting.actions_of(r.pinned->'problem') AS actions, (r.pinned->>'startYear')::int AS "startYear",
      r.pinned->>'currency' AS currency, r.pinned->'problem'->'society' AS society, NOT r.pinned ? 'scale' AS "isCorrosion",
      (reporting.scale_of(r.pinned)->>'failedStates')::int AS "failedStates" OFFSET 0
  ) own,
  LATERAL reporting.follow_plan(r.pinned->'problem', s.schedule) y,
  LATERAL (SELECT CASE WHEN own."isCorrosion" THEN y.state END AS state) corrosion;

CREATE VIEW reporting.plan_states AS
SELECT 'r' || s."runId" || 'p' || s.position AS "solutionId", s."runId", b.key AS "bridgeKey", s.position, y.year, k.state,
  own."startYear" + y.year AS "calendarYear", make_date(own."startYear" + y.year, 1, 1) AS date,
  own.scale->>'name' AS scale, k."stateName", k.failed, y.state[k.state] AS share
FROM "Solution" s JOIN "Run" r ON r.id = s."runId" JOIN "Bridge" b ON b.id = r."bridgeId",
  LATERAL (SELECT reporting.scale_of(r.pinned) AS scale, (r.pinned->>'startYear')::int AS "startYear" OFFSET 0) own,
  LATERAL reporting.follow_plan(r.pinned->'problem', s.schedule) y, LATERAL reporting.states_of(own.scale) k;

CREATE OR REPLACE VIEW reporting.dataset_versions AS
SELECT v.id AS "versionId", v.kind::text, v.name, v.version, v.version = d."latestVersion" AS "isLatest", d.archived,
  v."contentHash", v."basedOnId", v.note, v.source, v."sourceDate"::date,
  CASE WHEN v.kind = 'COST_TABLE' THEN v.content->>'currency' END AS currency, v."createdAt", v."createdBy",
  nullif(array_to_string(v.assumptions, ' | '), '') AS assumptions,
  CASE WHEN v.kind <> 'CLIMATE_SCENARIO' THEN reporting.scale_of(v.content)->>'name' END AS scale
FROM "DatasetVersion" v JOIN "Dataset" d USING (kind, name);

-- A new deck at each age up to `years`, with no work.
CREATE FUNCTION reporting.follow_model(model jsonb, years int) RETURNS TABLE (age int, state float8[])
LANGUAGE sql IMMUTABLE ROWS 101 AS $$
  WITH new AS (SELECT 1::float8 || array_fill(0::float8, ARRAY[jsonb_array_length(model->'tpms'->0) - 1]) AS state)
  SELECT 0, state FROM new UNION ALL
  SELECT y.year + 1, y.state FROM new, reporting.follow_plan(model || jsonb_build_object('initialState', new.state), repeat('A', years)) y
$$;

CREATE OR REPLACE VIEW reporting.state_curves AS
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
) derived ON TRUE, LATERAL (SELECT NOT v.content ? 'scale' AS "isCorrosion" OFFSET 0) own, LATERAL (
  SELECT age, CASE WHEN own."isCorrosion" THEN state END AS state
  FROM reporting.follow_model(v.content, greatest(100, jsonb_array_length(derived.states) - 1))
) y
WHERE v.kind = 'TRANSITION_MODEL';

CREATE VIEW reporting.model_states AS
SELECT v.id AS "transitionModelId", y.age, k.state, v.name AS "transitionModel", v.version AS "transitionModelVersion",
  own.scale->>'name' AS scale, k."stateName", k.failed, y.state[k.state] AS share
FROM "DatasetVersion" v, LATERAL (SELECT reporting.scale_of(v.content) AS scale OFFSET 0) own,
  LATERAL reporting.follow_model(v.content, 100) y, LATERAL reporting.states_of(own.scale) k
WHERE v.kind = 'TRANSITION_MODEL';

CREATE VIEW reporting.treatment_prices AS
SELECT v.id AS "costTableId", t.code, k.state, v.name AS "costTable", v.version AS "costTableVersion", t.name AS treatment,
  t.kind, reporting.scale_of(v.content)->>'name' AS scale, k."stateName",
  (coalesce(t."unitCosts", v.content->'unitCosts'->CASE t.code
    WHEN 'B' THEN 'minorMaintenance' WHEN 'C' THEN 'majorMaintenance' WHEN 'D' THEN 'replacement' END)->>(k.state - 1))::float8
    / CASE v.content->>'areaUnit' WHEN 'FT2' THEN 0.09290304 WHEN 'YD2' THEN 0.83612736 ELSE 1 END::float8 AS "unitCost",
  coalesce(t."fixedCost", 0) AS "fixedCost", coalesce(k.state <= (t.needs->>'state')::int, TRUE) AS suited,
  (t.protection->>'years')::int AS "lastsYears", coalesce(t."waitYears", 1) AS "waitYears", t."maxTimes",
  (v.content->>'priceYear')::int AS "priceYear", v.content->>'currency' AS currency
FROM "DatasetVersion" v, reporting.states_of(reporting.scale_of(v.content)) k,
  jsonb_to_recordset(reporting.actions_of(v.content) - 0) AS t(code text, name text, kind text, "unitCosts" jsonb,
    "fixedCost" float8, needs jsonb, protection jsonb, "waitYears" int, "maxTimes" int)
WHERE v.kind = 'COST_TABLE';

CREATE VIEW reporting.work_history AS
SELECT b.key AS "bridgeKey", w.year AS "calendarYear", w.treatment, make_date(w.year, 1, 1) AS date, w.date AS "doneOn",
  w."recordedAs", w.source
FROM "Work" w JOIN "Bridge" b ON b.id = w."bridgeId";

-- Several treatments share a factor, so the position runs on from one to the next.
CREATE OR REPLACE VIEW reporting.sensitivity_points AS
SELECT s.id AS "jobId", f->>'factor' AS factor,
  row_number() OVER (PARTITION BY s.id, f->>'factor' ORDER BY m, n)::int - 1 AS position, (s.request->>'runId')::int AS "runId",
  (s.request->'settings'->>'maxSpalling')::float8 AS "maxSpalling", p.change, p.npvc,
  p.npvc - (s.result->'base'->>'npvc')::float8 AS "extraCost", (f->>'swing')::float8 AS swing, p.spalling, p.schedule,
  p."firstAction", p."firstActionYear", p."provenOptimal", s.request->'climates'->0->'pinned'->>'currency' AS currency,
  f->>'treatment' AS treatment, coalesce(p."firstTreatment", left(p."firstAction", 1) || lower(translate(substr(p."firstAction", 2), '_', ' '))) AS "firstTreatment"
FROM "Study" s JOIN "Job" j USING (id), jsonb_array_elements(s.result->'factors') WITH ORDINALITY AS factors(f, m),
  jsonb_array_elements(f->'points') WITH ORDINALITY AS listed(point, n),
  jsonb_to_record(point) AS p(change float8, npvc float8, spalling float8, schedule text, "firstAction" text,
    "firstActionYear" int, "provenOptimal" boolean, "firstTreatment" text)
WHERE j.kind = 'SENSITIVITY';
