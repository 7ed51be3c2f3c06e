import { readFiles } from '../../../src/core/formats/read';
import { summariseReading } from '../../../src/core/formats/summary';

/** Detects the kind, as an import does. The remarks come as one text of each sort. */
export async function readText(content, options = {}, kind?) {
  const reading = await readFiles({ files: [{ name: 'f', bytes: Buffer.from(content) }], kind, options });
  const summary = summariseReading(reading);
  const [skipped, assumed, warnings] = [summary.skipped, summary.assumed, summary.warnings].map((remarks) =>
    remarks.map(({ message }) => message).join('\n'),
  );
  // Parsed again, so that a test may reach into any kind's value.
  return { ...summary, ...JSON.parse(JSON.stringify({ value: reading.value })), skipped, assumed, warnings };
}
