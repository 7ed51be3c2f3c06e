import busboy from 'busboy';
import type { Request } from 'express';
import { Transform } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import type { SourceFile } from '../core/formats/family';
import { MAX_IMPORT_BYTES, MAX_IMPORT_FILES } from '../core/formats/table/limits';
import { DeckwiseError, messageOf } from '../core/plumbing/errors';

const tooLarge = (): DeckwiseError =>
  new DeckwiseError(
    'LIMIT_EXCEEDED',
    `The upload is over the limit of ${Math.round(MAX_IMPORT_BYTES / 2 ** 20)} MB. Import it in parts.`,
  );

/** The body, failing as soon as it passes the limit. The request stays open, so that the refusal can be sent. */
function limitedBody(request: Request): Transform {
  if (Number(request.headers['content-length']) > MAX_IMPORT_BYTES) throw tooLarge();
  let bytes = 0;
  const body = new Transform({
    transform: (chunk: Buffer, _encoding, done) =>
      (bytes += chunk.length) > MAX_IMPORT_BYTES ? done(tooLarge()) : done(null, chunk),
  });
  request.on('error', () => body.destroy(new DeckwiseError('BAD_INPUT', 'The upload was cut off.')));
  return request.pipe(body);
}

function formFiles(request: Request, body: Transform): Promise<SourceFile[]> {
  return new Promise<SourceFile[]>((resolve, reject) => {
    const form = busboy({
      headers: request.headers,
      defParamCharset: 'utf8',
      preservePath: true,
      limits: { files: MAX_IMPORT_FILES },
    });
    const files: Promise<SourceFile>[] = [];
    form.on('file', (field, stream, { filename }) => {
      files.push(buffer(stream).then((bytes) => ({ name: filename ?? field, bytes })));
      files.at(-1)?.catch(reject);
    });
    form.on('field', (field) =>
      reject(new DeckwiseError('BAD_INPUT', `The form's field "${field}" is no file; options go in the URL.`)),
    );
    form.on('filesLimit', () =>
      reject(new DeckwiseError('LIMIT_EXCEEDED', `An import takes at most ${MAX_IMPORT_FILES} files.`)),
    );
    form.on('error', reject).on('close', () => resolve(Promise.all(files)));
    body.on('error', reject).pipe(form);
  }).catch((error: unknown) => {
    throw error instanceof DeckwiseError
      ? error
      : new DeckwiseError('BAD_INPUT', `The form cannot be read: ${messageOf(error)}`);
  });
}

/** The files of a multipart form, or else the whole body as one file. */
export async function readUpload(request: Request, name: string): Promise<SourceFile[]> {
  const body = limitedBody(request);
  return request.is('multipart/form-data') ? formFiles(request, body) : [{ name, bytes: await buffer(body) }];
}
