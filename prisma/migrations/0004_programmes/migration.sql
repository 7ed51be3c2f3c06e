-- Network plans on treatments and ratings: reasons, unfunded needs, and condition by deck and year.
-- No stored value changes. Views are replaced in place and only gain columns.

ALTER TABLE "NetworkDeck" ADD COLUMN "rating" INTEGER, ADD COLUMN "ratingYear" INTEGER, ADD COLUMN "status" TEXT,
  ADD COLUMN "reason" TEXT, ADD COLUMN "forecast" INTEGER, ADD COLUMN "need" JSONB;

ALTER TABLE "NetworkProject" ADD COLUMN "treatment" TEXT, ADD COLUMN "benefit" DOUBLE PRECISION,
  ADD COLUMN "judgedYear" INTEGER, ADD COLUMN "failedWith" DOUBLE PRECISION, ADD COLUMN "failedWithout" DOUBLE PRECISION,
  ADD COLUMN "goodWith" DOUBLE PRECISION, ADD COLUMN "goodWithout" DOUBLE PRECISION, ADD COLUMN "reason" TEXT;

-- Earlier plans have only the paper's actions, each of which is named after its kind.
UPDATE "NetworkProject" SET treatment = CASE action
  WHEN 'MINOR_MAINTENANCE' THEN 'Minor maintenance' WHEN 'MAJOR_MAINTENANCE' THEN 'Major maintenance' ELSE 'Replacement' END;
ALTER TABLE "NetworkProject" ALTER COLUMN "treatment" SET NOT NULL;

CREATE TABLE "NetworkForecast" (
    "jobId" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "states" JSONB NOT NULL,

    CONSTRAINT "NetworkForecast_pkey" PRIMARY KEY ("jobId","position")
);

ALTER TABLE "NetworkForecast" ADD CONSTRAINT "NetworkForecast_jobId_fkey" FOREIGN KEY ("jobId") REFERENCES "Job"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- The sum of a list's entries from one state to another, counted from 1.
CREATE FUNCTION reporting.sum_of(amounts jsonb, first_state int, last_state int) RETURNS float8 LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
  total float8 := 0;
BEGIN
  FOR state IN first_state..last_state LOOP
    total := total + (amounts->>(state - 1))::float8;
  END LOOP;
  RETURN total;
END $$;

-- What the views of a plan's decks and work need of the plan, in a row that is small and quick to join.
CREATE VIEW "NetworkFrame" AS
SELECT s.id AS "jobId", (s.request->'settings'->>'startYear')::int AS "startYear", s.request->>'currency' AS currency,
  own.scale->>'name' AS scale, jsonb_array_length(own.scale->'states') AS states,
  jsonb_array_length(own.scale->'states') - (own.scale->>'failedStates')::int + 1 AS "firstFailed",
  coalesce(s.request->'settings'->>'inflationRate', v.content->>'inflationRate')::float8 AS "inflationRate"
FROM "Study" s JOIN "Job" j USING (id) JOIN "DatasetVersion" v ON v.id = (s.request->>'costTableId')::int,
  LATERAL (SELECT reporting.scale_of(s.request) AS scale OFFSET 0) own
WHERE j.kind = 'NETWORK_PLAN' AND j.status = 'SUCCEEDED';

CREATE OR REPLACE VIEW reporting.network_plans AS
SELECT s.id AS "jobId", j.label, p."startYear", make_date(p."startYear", 1, 1) AS "startDate", p."horizonYears",
  p."tailYears", p."weightByTraffic", (s.request->>'deckCount')::int AS "deckCount",
  (s.request->>'deckArea')::float8 AS "deckArea", (s.request->>'costTableId')::int AS "costTableId",
  (s.result->>'objective')::float8 AS objective, (s.result->>'lowerBound')::float8 AS "lowerBound",
  (s.result->>'gap')::float8 AS gap,
  jsonb_path_query_first(s.result, '$.baselines[*] ? (@.rule == "WORST_FIRST").objective')::float8 AS "worstFirstObjective",
  jsonb_path_query_first(s.result, '$.baselines[*] ? (@.rule == "BENEFIT_COST").objective')::float8 AS "benefitCostObjective",
  (s.result->'steadyBudget'->>'yearlyBudget')::float8 AS "steadyBudget", s.request->>'currency' AS currency,
  f.scale, coalesce(p."carryOver", FALSE) AS "carryOver", f."inflationRate", p."minProjectCost",
  coalesce(p."minBenefitPerMillion", 0) AS "minBenefitPerMillion", (p.target->>'year')::int AS "targetYear",
  (p.target->>'maxFailedShare')::float8 AS "maxFailedShare", (p.target->>'minGoodShare')::float8 AS "minGoodShare",
  (s.result->'target'->>'yearlyBudget')::float8 AS "targetBudget",
  (s.result->'target'->>'lowerBound')::float8 AS "targetBudgetFloor", (s.result->'target'->>'isMet')::boolean AS "targetIsMet",
  reporting.sum_of(s.result->'initialAreas', f."firstFailed", f.states) AS "initialFailedArea",
  (s.result->'initialCondition'->>'goodArea')::float8 AS "initialGoodArea",
  (s.result->'initialCondition'->>'fairArea')::float8 AS "initialFairArea",
  (s.result->'initialCondition'->>'poorArea')::float8 AS "initialPoorArea", (s.request->>'basedOnId')::int AS "basedOnId"
FROM "Study" s JOIN "Job" j USING (id) JOIN "NetworkFrame" f ON f."jobId" = s.id,
  jsonb_to_record(s.request->'settings') AS p("startYear" int, "horizonYears" int, "tailYears" int, "weightByTraffic" boolean,
    "carryOver" boolean, "minProjectCost" float8, "minBenefitPerMillion" float8, target jsonb);

CREATE VIEW reporting.network_conditions AS
SELECT f."jobId", p.policy, n::int - 1 AS year, f."startYear" + n::int - 1 AS "calendarYear",
  make_date(f."startYear" + n::int - 1, 1, 1) AS date, c.*
FROM "NetworkFrame" f JOIN "Study" s ON s.id = f."jobId",
  jsonb_to_recordset(s.result->'policies') AS p(policy text, years jsonb),
  jsonb_array_elements(p.years) WITH ORDINALITY AS listed(condition, n),
  jsonb_to_record(condition) AS c("failedArea" float8, "goodArea" float8, "fairArea" float8, "poorArea" float8,
    "failedCount" float8, "goodCount" float8, "fairCount" float8, "poorCount" float8);

CREATE OR REPLACE VIEW reporting.network_years AS
SELECT f."jobId", y.year, f."startYear" + y.year AS "calendarYear", make_date(f."startYear" + y.year, 1, 1) AS date,
  y.budget, y.spending, y."marginalBenefit", (own.areas->>0)::float8 AS "soundArea", (own.areas->>1)::float8 AS "corrodingArea",
  (own.areas->>2)::float8 AS "crackedArea", (own.areas->>3)::float8 AS "spalledArea",
  (jsonb_path_query_first(s.result, '$.baselines[*] ? (@.rule == "WORST_FIRST").spalledAreas')->>y.year)::float8
    AS "worstFirstSpalledArea",
  (jsonb_path_query_first(s.result, '$.baselines[*] ? (@.rule == "BENEFIT_COST").spalledAreas')->>y.year)::float8
    AS "benefitCostSpalledArea",
  f.currency, reporting.sum_of(y.areas, f."firstFailed", f.states) AS "failedArea", c.*, y."carriedIn", y.unspent,
  y."unfundedCost", y."unfundedCount", own.factor AS "priceFactor", y.budget * own.factor AS "nominalBudget",
  y.spending * own.factor AS "nominalSpending"
FROM "NetworkFrame" f JOIN "Study" s ON s.id = f."jobId",
  jsonb_to_recordset(s.result->'years') AS y(year int, budget float8, spending float8, "marginalBenefit" float8, areas jsonb,
    "carriedIn" float8, unspent float8, "unfundedCost" float8, "unfundedCount" int),
  LATERAL (SELECT CASE WHEN f.scale = 'corrosion' THEN y.areas END AS areas, exp(f."inflationRate" * y.year) AS factor) own,
  jsonb_to_record(s.result->'policies'->0->'years'->y.year) AS c("goodArea" float8, "fairArea" float8, "poorArea" float8,
    "goodCount" float8, "fairCount" float8, "poorCount" float8);

CREATE OR REPLACE VIEW reporting.network_funding_levels AS
SELECT f."jobId", n::int - 1 AS position, l.*, f.currency, (level->>'finalGoodArea')::float8 AS "finalGoodArea",
  (level->>'meanSpending')::float8 AS "meanSpending"
FROM "NetworkFrame" f JOIN "Study" s ON s.id = f."jobId",
  jsonb_array_elements(nullif(s.result->'fundingCurve', 'null')) WITH ORDINALITY AS listed(level, n),
  jsonb_to_record(level) AS l("yearlyBudget" float8, objective float8, "lowerBound" float8, "meanSpalledArea" float8,
    "finalSpalledArea" float8);

CREATE OR REPLACE VIEW reporting.network_decks AS
WITH plans AS MATERIALIZED (SELECT * FROM "NetworkFrame")
SELECT d."jobId", d.position, b.key AS "bridgeKey", d."transitionModelId", d."deckArea", d.weight, d."initialStateSource",
  CASE WHEN f.scale = 'corrosion' THEN (d."initialState"->>3)::float8 END AS "initialSpalled", d.schedule, d.objective,
  d.unaffordable IS NOT NULL AS oversized, b.name AS "bridgeName", b.county, b.owner, b.district, d.rating, d."ratingYear",
  reporting.sum_of(d."initialState", f."firstFailed", f.states) AS "initialFailed", d.status, d.reason
FROM "NetworkDeck" d JOIN "Bridge" b ON b.id = d."bridgeId" JOIN plans f USING ("jobId");

CREATE OR REPLACE VIEW reporting.network_projects AS
WITH plans AS MATERIALIZED (SELECT * FROM "NetworkFrame")
SELECT w."jobId", w.year, w.position, b.key AS "bridgeKey", f."startYear" + w.year AS "calendarYear",
  make_date(f."startYear" + w.year, 1, 1) AS date, w.action, w.cost, w.committed, f.currency,
  b.name AS "bridgeName", b.county, b.owner, b.district, d.rating, d."ratingYear", w.treatment,
  w.cost * exp(f."inflationRate" * w.year) AS "nominalCost", w.benefit, f."startYear" + w."judgedYear" AS "judgedYear",
  w."failedWith", w."failedWithout", w."goodWith", w."goodWithout", w.reason
FROM "NetworkProject" w JOIN "NetworkDeck" d USING ("jobId", position) JOIN "Bridge" b ON b.id = d."bridgeId"
JOIN plans f USING ("jobId");

CREATE VIEW reporting.network_needs AS
WITH plans AS MATERIALIZED (SELECT * FROM "NetworkFrame")
SELECT d."jobId", d.position, w.year, b.key AS "bridgeKey", f."startYear" + w.year AS "calendarYear",
  make_date(f."startYear" + w.year, 1, 1) AS date, w.action, w.cost, f.currency,
  b.name AS "bridgeName", b.county, b.owner, b.district, d.rating, d."ratingYear", w.treatment,
  w.cost * exp(f."inflationRate" * w.year) AS "nominalCost", w.benefit, f."startYear" + w."judgedYear" AS "judgedYear",
  w."failedWith", w."failedWithout", w."goodWith", w."goodWithout", w.reason
FROM "NetworkDeck" d JOIN "Bridge" b ON b.id = d."bridgeId" JOIN plans f USING ("jobId"),
  jsonb_to_record(d.need) AS w(year int, action text, cost float8, treatment text, benefit float8, "judgedYear" int,
    "failedWith" float8, "failedWithout" float8, "goodWith" float8, "goodWithout" float8, reason text)
WHERE d.need IS NOT NULL;

-- Each deck's years are made inside the lateral, so that a page of decks costs only its own.
CREATE VIEW reporting.network_deck_years AS
WITH plans AS MATERIALIZED (SELECT * FROM "NetworkFrame")
SELECT d."jobId", d.position, y.*
FROM "NetworkDeck" d, LATERAL (
  SELECT own.year, b.key AS "bridgeKey", f."startYear" + own.year AS "calendarYear",
    make_date(f."startYear" + own.year, 1, 1) AS date, b.county, b.owner, b.district, d."deckArea", w.treatment,
    coalesce(w.cost, 0) AS cost, reporting.sum_of(state, f."firstFailed", f.states) AS failed,
    reporting.sum_of(own.rated, 1, 3) AS good, reporting.sum_of(own.rated, 4, 5) AS fair,
    reporting.sum_of(own.rated, 6, 7) AS poor, f.currency
  FROM plans f JOIN "NetworkForecast" o ON o."jobId" = d."jobId" AND o.position = d.forecast
  JOIN "Bridge" b ON b.id = d."bridgeId"
  CROSS JOIN jsonb_array_elements(o.states) WITH ORDINALITY AS listed(state, n)
  CROSS JOIN LATERAL (SELECT n::int - 1 AS year, CASE WHEN f.scale = 'NBI' THEN state END AS rated) own
  LEFT JOIN "NetworkProject" w ON w."jobId" = d."jobId" AND w.position = d.position AND w.year = own.year
  WHERE f."jobId" = d."jobId" OFFSET 0
) y;
