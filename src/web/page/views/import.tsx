import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { Field, Fields, Form, MoreFields, type Values } from '../shared/form';
import { count, words } from '../shared/format';
import { View } from '../shared/layout';
import { withParams, type Params } from '../shared/route';
import { post, throwErrors, type Answer } from '../shared/server';
import { ImportReport, type ImportResult } from './import-report';

const KINDS = ['bridges', 'work', 'weather', 'projection', 'cost-table', 'transition-model', 'discount-rates'];

type Line = Answer & { progress?: number; result?: ImportResult };

async function upload(
  files: readonly File[],
  { kind = 'auto', ...options }: Values,
  onProgress: (share: number) => void,
) {
  const body = new FormData();
  for (const file of files) body.append('file', file);
  const path = withParams(`import/${encodeURIComponent(String(kind))}`, options as Params);
  const response = await post(path, { body, headers: { accept: 'application/x-ndjson' } });
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (rest + chunk.value).split('\n');
    rest = lines.pop()!;
    for (const line of lines.map((text) => JSON.parse(text) as Line)) {
      throwErrors(line);
      if (line.result) return line.result;
      onProgress(line.progress ?? 0);
    }
  }
  throw new Error('The answer was cut off. Check the lists to see whether the import was stored.');
}

export function ImportView() {
  const input = useRef<HTMLInputElement>(null);
  const [over, setOver] = useState(false);
  const [progress, setProgress] = useState<number>();
  const [result, setResult] = useState<ImportResult>();
  const busy = progress !== undefined;

  async function submit(values: Values) {
    setResult(undefined);
    setProgress(0);
    setResult(await upload([...input.current!.files!], values, setProgress).finally(() => setProgress(undefined)));
  }

  // The whole window takes the drop, since a file that missed the box would replace the page.
  const onDrag = useEffectEvent((event: DragEvent) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    setOver(event.type === 'dragover');
    if (event.type !== 'drop' || busy) return;
    input.current!.files = event.dataTransfer.files;
    input.current!.form!.requestSubmit();
  });
  useEffect(() => {
    const abort = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const)
      addEventListener(type, (event) => onDrag(event), abort);
    return () => abort.abort();
  }, []);

  return (
    <View title="Import" lead="An import is all or nothing, and reports what it read, skipped and assumed.">
      <Form submit="Import" onSubmit={submit}>
        <label className={over ? 'drop over' : 'drop'}>
          <strong>Drop files here to import them, or choose them</strong>
          <span className="muted">
            Bridge inventories, histories of work, weather records, climate projections, cost tables, matrices or
            discount rates
          </span>
          <input ref={input} type="file" multiple required />
        </label>
        <Fields title="Options">
          <Field
            name="kind"
            label="Kind"
            blank="Detect it"
            options={KINDS.map((kind) => [kind, words(kind.replace('-', ' '))])}
          />
          <Field name="name" label="Name of the dataset" hint="The file’s, if blank." />
          <Field name="dryRun" label="Store it" blank="Yes" options={[['true', 'No, only check']]} />
        </Fields>
        <MoreFields title="More options" type="ImportTextInput" except={['kind', 'name', 'dryRun', 'filename']} />
        {busy && (
          <label className="progress">
            Importing {count(input.current?.files?.length ?? 0, 'file')} <progress value={progress || undefined} />
          </label>
        )}
      </Form>
      <div aria-live="polite">{result && <ImportReport result={result} />}</div>
    </View>
  );
}
