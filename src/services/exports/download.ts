export interface Download {
  /** Its extension gives the content type. */
  readonly filename: string;
  readonly body: AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;
}
