import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import { Field } from '../forms/field';
import { Form, type Values } from '../forms/form';
import { SchemaFields } from '../forms/schema-fields';
import { count, words } from '../shared/format';
import { View } from '../shared/layout';
import { withParams, type Params } from '../shared/route';
import { call, messageOf, throwErrors, type Answer } from '../shared/server';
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
  const response = await call(path, { body, headers: { accept: 'application/x-ndjson' } });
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

/** An option would overrule the file, so a fallback is sent only once the server has asked for it. A refusal stores nothing. */
async function uploadWith(
  files: readonly File[],
  options: Values,
  fallbacks: Record<string, string>,
  onProgress: (share: number) => void,
): Promise<ImportResult> {
  try {
    return await upload(files, options, onProgress);
  } catch (error) {
    const [name, value] =
      Object.entries(fallbacks).find(([name]) => !(name in options) && messageOf(error).includes(`set ${name} (--`)) ??
      [];
    if (!name) throw error;
    const result = await uploadWith(files, { ...options, [name]: value }, fallbacks, onProgress);
    const message = `The file gives no ${words(name).toLowerCase()}, so that of the prices that were on screen is kept: ${value}.`;
    return { ...result, assumed: [{ message, count: 1, rows: [] }, ...result.assumed] };
  }
}

/** Within another view, the options' names start so, since they would otherwise pass for that view's own. */
const OWN = 'import';

interface ImportFormProps {
  /** What may be dropped. */
  invitation: string;
  /** With it, the files are read as that kind alone, and as soon as they are chosen. */
  kind?: string;
  /** Options to use if the file turns out to need them. The report says which were. */
  fallbacks?: Record<string, string>;
  onResult: (result?: ImportResult) => void;
  children?: ReactNode;
}

export function ImportForm({ invitation, kind, fallbacks = {}, onResult, children }: ImportFormProps) {
  const input = useRef<HTMLInputElement>(null);
  const [over, setOver] = useState(false);
  const [progress, setProgress] = useState<number>();
  const busy = progress !== undefined;

  async function submit(values: Values) {
    const files = [...input.current!.files!];
    if (!files.length) throw new Error('Choose a file, or drop one here.');
    onResult(undefined);
    setProgress(0);
    const options = kind ? { kind, ...(values[OWN] as Values) } : values;
    onResult(await uploadWith(files, options, fallbacks, setProgress).finally(() => setProgress(undefined)));
  }

  // The whole window takes the drop, since a file that missed the box would replace the page.
  const onDrag = useEffectEvent((event: DragEvent) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    setOver(event.type === 'dragover');
    if (event.type !== 'drop' || busy) return;
    input.current!.closest('details')?.setAttribute('open', '');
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
    <Form submit="Import" onSubmit={submit}>
      <label className={over ? 'drop over' : 'drop'}>
        <strong>Drop files here to import them, or choose them</strong>
        <span className="muted">{invitation}</span>
        <input
          ref={input}
          type="file"
          multiple
          onChange={({ target }) => kind && target.files?.length && target.form!.requestSubmit()}
        />
      </label>
      {children}
      <SchemaFields
        title="Advanced: how to read the files"
        type="ImportTextInput"
        prefix={kind && `${OWN}.`}
        except={['kind', 'name', 'dryRun', 'filename']}
      />
      {busy && (
        <label className="progress">
          Importing {count(input.current?.files?.length ?? 0, 'file')} <progress value={progress || undefined} />
        </label>
      )}
    </Form>
  );
}

export function ImportView() {
  const [result, setResult] = useState<ImportResult>();
  return (
    <View title="Import" lead="An import is all or nothing, and reports what it read, skipped and assumed.">
      <ImportForm
        invitation="Bridge inventories, histories of work, weather records, climate projections, prices, matrices or discount rates"
        onResult={setResult}
      >
        <div className="fields">
          <Field
            name="kind"
            label="Kind"
            blank="Detect it"
            options={KINDS.map((kind) => [kind, words(kind.replace('-', ' '))])}
          />
          <Field name="name" label="Name of the dataset" hint="The file’s, if blank." />
          <Field name="dryRun" label="Store it" blank="Yes" options={[['true', 'No, only check']]} />
        </div>
      </ImportForm>
      <div aria-live="polite">
        {result && (
          <ImportReport result={result}>
            {result.bridgesAdded !== undefined && (
              <a className="button primary" href="#/start/county">
                Make a programme
              </a>
            )}
          </ImportReport>
        )}
      </div>
    </View>
  );
}
