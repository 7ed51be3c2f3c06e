import type { App } from '../app/app';
import type { SourceFile } from '../core/formats/family';
import type { ImportKind } from '../core/formats/kinds';
import { DeckwiseError } from '../core/plumbing/errors';
import { previewReading, storeReading, type ImportResult } from '../services/imports/imports';
import { READING_SHARE, type ImportOptions } from '../services/imports/request';

export interface ImportRequest {
  readonly files: readonly SourceFile[];
  readonly kind?: ImportKind;
  readonly options: ImportOptions;
  readonly dryRun?: boolean;
  readonly createdBy: string;
}

/** Reads on a thread, so that the server goes on answering, then stores. */
export async function runImport(
  app: App,
  request: ImportRequest,
  onProgress?: (share: number) => void,
): Promise<ImportResult> {
  const reading = await app.requestPool
    .run('read', request, { onProgress: (share) => onProgress?.(share * READING_SHARE) })
    .catch((error: unknown) => {
      if (!(error instanceof DeckwiseError) || error.code !== 'WORKER_LOST') throw error;
      throw new DeckwiseError(
        'LIMIT_EXCEEDED',
        `The files could not be read, since ${error.message}. Import them in parts.`,
      );
    });
  if (request.dryRun) return previewReading(app.db, reading, request.options);
  return storeReading(app.db, reading, { ...request.options, createdBy: request.createdBy }, (share) =>
    onProgress?.(READING_SHARE + share * (1 - READING_SHARE)),
  );
}
