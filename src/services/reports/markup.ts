const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Text that is already HTML. Only `markup` makes it. */
class Markup {
  constructor(readonly html: string) {}
}
export type { Markup };

type Part = Markup | string | number | false | undefined | readonly Part[];

function htmlOf(part: Part): string {
  if (part instanceof Markup) return part.html;
  if (typeof part === 'object') return part.map(htmlOf).join('');
  return part === false || part === undefined ? '' : String(part).replace(/[&<>"']/g, (sign) => ENTITIES[sign]);
}

/** A template whose every part is escaped, so that users' text cannot become markup by an oversight. */
export const markup = (pieces: TemplateStringsArray, ...parts: Part[]): Markup =>
  new Markup(pieces.reduce((html, piece, index) => html + htmlOf(parts[index - 1]) + piece));
