-- Keys and names have the collation "C": lists are paged by them, so they must sort alike on every server.

-- CreateEnum
CREATE TYPE "DeckMaterial" AS ENUM ('CONCRETE', 'STEEL', 'TIMBER', 'OTHER');

-- CreateEnum
CREATE TYPE "InspectionScale" AS ENUM ('STATES', 'NBE', 'NBI', 'BCI', 'GOOD_FAIR_POOR');

-- CreateEnum
CREATE TYPE "DatasetKind" AS ENUM ('COST_TABLE', 'TRANSITION_MODEL', 'CLIMATE_SCENARIO');

-- CreateEnum
CREATE TYPE "JobKind" AS ENUM ('RUN');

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
    "basedOnId" INTEGER,

    CONSTRAINT "DatasetVersion_pkey" PRIMARY KEY ("id")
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
    "startedAt" TIMESTAMPTZ(3),
    "finishedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Job_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "JobInput" (
    "jobId" INTEGER NOT NULL,
    "versionId" INTEGER NOT NULL,

    CONSTRAINT "JobInput_pkey" PRIMARY KEY ("jobId","versionId")
);

-- CreateTable
CREATE TABLE "Run" (
    "id" INTEGER NOT NULL,
    "bridgeId" INTEGER NOT NULL,
    "costTableId" INTEGER NOT NULL,
    "transitionModelId" INTEGER NOT NULL,
    "request" JSONB NOT NULL,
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

    CONSTRAINT "Solution_pkey" PRIMARY KEY ("runId","position")
);

-- CreateTable
CREATE TABLE "Seed" (
    "name" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "Seed_pkey" PRIMARY KEY ("name")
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
CREATE INDEX "JobInput_versionId_idx" ON "JobInput"("versionId");

-- CreateIndex
CREATE INDEX "Run_bridgeId_id_idx" ON "Run"("bridgeId", "id");

-- AddForeignKey
ALTER TABLE "Inspection" ADD CONSTRAINT "Inspection_bridgeId_fkey" FOREIGN KEY ("bridgeId") REFERENCES "Bridge"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DatasetVersion" ADD CONSTRAINT "DatasetVersion_basedOnId_fkey" FOREIGN KEY ("basedOnId") REFERENCES "DatasetVersion"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DatasetVersion" ADD CONSTRAINT "DatasetVersion_kind_name_fkey" FOREIGN KEY ("kind", "name") REFERENCES "Dataset"("kind", "name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "JobInput" ADD CONSTRAINT "JobInput_jobId_fkey" FOREIGN KEY ("jobId") REFERENCES "Job"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "JobInput" ADD CONSTRAINT "JobInput_versionId_fkey" FOREIGN KEY ("versionId") REFERENCES "DatasetVersion"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Run" ADD CONSTRAINT "Run_id_fkey" FOREIGN KEY ("id") REFERENCES "Job"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Run" ADD CONSTRAINT "Run_bridgeId_fkey" FOREIGN KEY ("bridgeId") REFERENCES "Bridge"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Solution" ADD CONSTRAINT "Solution_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE CASCADE ON UPDATE CASCADE;


-- Published versions and finished jobs are final, whatever code asks.
CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION 'this % row is final', TG_TABLE_NAME;
END $$;
CREATE TRIGGER final BEFORE UPDATE OR DELETE ON "DatasetVersion" FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER final BEFORE UPDATE ON "Solution" FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER final BEFORE UPDATE ON "Job" FOR EACH ROW
  WHEN (OLD."status" NOT IN ('QUEUED', 'RUNNING')) EXECUTE FUNCTION refuse_change();
