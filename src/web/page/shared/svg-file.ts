import { create } from 'd3';
import { count } from './format';
import { FONT, INK, MUTED } from './palette';
import { assumptionsOf, versionsText, type Source } from './provenance';

const MARGIN = 20;
const SWATCH_WIDTH = 34;
/** XML cannot hold most control characters, even escaped. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

interface Parts {
  title: string;
  note?: string;
  chart: Element;
  /** Each item holds a swatch and its label. */
  legend: Element[];
  sources: readonly Source[];
}

/** The chart as a file that stands alone: with its title, legend and data versions. */
export function svgFile({ title, note, chart, legend, sources }: Parts): string {
  const [width, height] = ['width', 'height'].map((name) => Number(chart.getAttribute(name)));
  const svg = create('svg').attr('font-family', FONT).attr('fill', INK).attr('color', INK);
  const assumptions = assumptionsOf(sources);
  svg.append('title').text(title);
  svg.append('desc').text(assumptions.join('\n'));
  svg.append('rect').attr('width', '100%').attr('height', '100%').attr('fill', '#fff');

  const ruler = document.createElement('canvas').getContext('2d')!;
  function widthOf(text: string, size: number): number {
    ruler.font = `${size}px ${FONT}`;
    // Room for bold, and for a wider font where the file is opened.
    return ruler.measureText(text).width * 1.1;
  }
  let y = MARGIN;
  const write = (text: string, x: number, size: number) =>
    svg.append('text').attr('x', x).attr('y', y).attr('font-size', size).text(text);
  const place = (node: Element, x: number, top: number) =>
    svg
      .append('g')
      .attr('transform', `translate(${x},${top})`)
      .append(() => node.cloneNode(true) as Element);

  function paragraph(text: string, size: number, fill = MUTED, weight = 400): void {
    const lines: string[] = [];
    for (const word of text.split(' ')) {
      if (lines.length && widthOf(`${lines.at(-1)} ${word}`, size) <= width) lines[lines.length - 1] += ` ${word}`;
      else lines.push(word);
    }
    for (const line of lines) {
      y += size * 1.4;
      write(line, MARGIN, size).attr('fill', fill).attr('font-weight', weight);
    }
  }

  paragraph(title, 16, INK, 600);
  if (note) paragraph(note, 12);
  place(chart, MARGIN, y + 10);
  y += height + 10;
  let x = Infinity;
  for (const item of legend) {
    const itemWidth = SWATCH_WIDTH + widthOf(item.textContent, 12) + 12;
    if (x + itemWidth > MARGIN + width) [x, y] = [MARGIN, y + 20];
    place(item.firstElementChild!, x, y - 11);
    write(item.textContent, x + SWATCH_WIDTH, 12);
    x += itemWidth;
  }
  y += 10;
  paragraph(`Data: ${versionsText(sources)}.`, 11);
  if (assumptions.length) paragraph(`Rests on ${count(assumptions.length, 'stated assumption')}.`, 11);

  const size = [width + 2 * MARGIN, Math.ceil(y + MARGIN)];
  svg
    .attr('width', size[0])
    .attr('height', size[1])
    .attr('viewBox', `0 0 ${size.join(' ')}`);
  return new XMLSerializer().serializeToString(svg.node()!).replace(NOT_XML, '\ufffd');
}
