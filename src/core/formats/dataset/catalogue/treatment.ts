import { z } from 'zod';
import { labelOfKind } from '../../../model/actions';
import {
  complement,
  listedTreatmentShape,
  USUAL_NEEDED_SHARE,
  type ListedTreatment,
} from '../../../model/listed-treatment';
import type { Scale } from '../../../model/scale';
import { MAX_HORIZON_YEARS, treatmentShape, type Treatment } from '../../../model/treatment';
import {
  describeEffect,
  describeNeeds,
  describeShare,
  parseEffect,
  parseStateRange,
  stateNamed,
} from '../../../model/treatment-words';
import { counted } from '../../../plumbing/counted';
import { quote } from '../../../plumbing/validation';
import { headerKey, readNumber, shiftDecimal, type Row } from '../../table';
import { validated } from '../description';
import { FIGURES } from '../society-labels';
import { kindNamed, namesNewDeck } from './cells';
import type { Field } from './columns';
import type { Sheet } from './sheet';

/** Assumptions, for a sheet that gives a life but no slowing of wear, and for one with no column of waits. */
const USUAL_SLOWING = 0.5;
const USUAL_WAIT_YEARS = 5;

const yearsOrNoneSchema = z.int().min(0).max(MAX_HORIZON_YEARS);

/** The effect's cell, with the "to" or "by" that its header gives a bare figure. */
export function effectWords(sheet: Sheet, row: Row, scale: Scale): string {
  const text = sheet.text(row, 'effect').replace(/^(\d+)[.,]0+$/, '$1');
  const key = headerKey(sheet.header.names[sheet.column('effect')] ?? '');
  if (/(to|after)$|^(new|resulting)/.test(key)) return stateNamed(text, scale) === undefined ? text : `to ${text}`;
  return text === '0' ? 'none' : key.endsWith('by') && /^\d/.test(text) && !/ to /.test(text) ? `by ${text}` : text;
}

export const upperEndWarning = (name: string, text: string, worst: number, scale: Scale): string =>
  `${quote(name)} is good for ${quote(text)}, which is read as "${describeNeeds(worst + 1, scale)}": a treatment cannot be kept off better decks.`;

export const usualShareRemark = (name: string): string =>
  `${quote(name)} is allowed while at least ${describeShare(USUAL_NEEDED_SHARE)} of the deck, or of its chance, is in the states that it is good for.`;

/** One row of a catalogue, with what it leaves out filled in and reported. */
export class TreatmentReader {
  private readonly name: string;

  constructor(
    private readonly sheet: Sheet,
    private readonly row: Row,
    private readonly scale: Scale,
  ) {
    const written = sheet.text(row, 'name').replace(/\s*[\n\r\t]\s*/g, ' ');
    this.name = validated(sheet.place(row, sheet.column('name')), treatmentShape.name, written);
  }

  read(unitCosts: number[]): Omit<ListedTreatment, 'code'> & { code?: string } {
    const effect = this.effect();
    const kind = this.kind(effect);
    const life = this.number('life', yearsOrNoneSchema) || undefined;
    return {
      name: this.name,
      code: this.code(),
      kind,
      unitCosts,
      fixedCost: this.number('fixedCost', treatmentShape.fixedCost) ?? 0,
      effect,
      needs: this.needs(),
      protection: this.protection(kind, life),
      waitYears: this.wait(life),
      maxTimes: this.number('maxTimes', treatmentShape.maxTimes),
      closureDays: this.societyFigure('closureDays'),
      carbonKgPerM2: this.societyFigure('carbonKgPerM2'),
    };
  }

  private code(): string | undefined {
    const code = this.text('code');
    if (!code || /^[B-Z]$/i.test(code)) return code.toUpperCase() || undefined;
    this.warn(
      `The code ${quote(code)} is not one letter from B to Z, so ${quote(this.name)} takes a letter from its name.`,
    );
    return undefined;
  }

  private kind(effect: number[][] | undefined): Treatment['kind'] {
    const text = this.text('kind');
    const stated = kindNamed(text);
    if (stated) return stated;
    if (text)
      throw this.error('kind', `${quote(text)} is not a kind; write minor, major or replacement, or leave it blank`);
    const does = effect ? describeEffect(effect, this.scale) : 'none';
    const [kind, why]: [Treatment['kind'], string] = namesNewDeck(this.name)
      ? ['REPLACEMENT', 'by its name']
      : does === 'as new' && /\bnew\b/i.test(this.text('effect'))
        ? ['REPLACEMENT', 'since it leaves the deck as new']
        : does === 'none'
          ? ['MINOR_MAINTENANCE', 'since it does not improve the deck']
          : ['MAJOR_MAINTENANCE', 'since it improves the deck'];
    this.assume(`${quote(this.name)} counts as ${labelOfKind(kind)}, ${why}.`);
    return kind;
  }

  private effect(): number[][] | undefined {
    const { sheet, row, scale } = this;
    const words = effectWords(sheet, row, scale);
    if (!words) return undefined;
    if (/^\d+$/.test(words)) {
      throw this.error(
        'effect',
        `${words} may mean "to ${words}" or "by ${words}"; write which, here or at the end of the header`,
      );
    }
    const effect = sheet.parsed(row, sheet.column('effect'), () => parseEffect(words, scale));
    if (treatmentShape.effect.safeParse(effect).success) return effect;
    throw this.error('effect', `${quote(words)} must make no state worse, and move no more than all of each`);
  }

  private needs(): Treatment['needs'] {
    const { sheet, row, scale } = this;
    const text = this.text('goodFor').replace(/^(\d+)[.,]0+$/, '$1');
    const shares = this.shares('share');
    if (shares.length > 1) throw this.error('share', 'give one share');
    if (!text) return undefined;
    const column = sheet.column('goodFor');
    const { best, worst } = sheet.parsed(row, column, () => parseStateRange(text, scale));
    const isLowerEnd = best === worst && /^(min|lowest|worst)/.test(headerKey(sheet.header.names[column]));
    if (best > 0 && !isLowerEnd) this.warn(upperEndWarning(this.name, text, worst, scale));
    if (worst === scale.states.length - 1) return undefined;
    if (!shares.length) this.assume(usualShareRemark(this.name));
    return { state: worst + 1, share: shares.at(0) ?? USUAL_NEEDED_SHARE };
  }

  private protection(kind: Treatment['kind'], years: number | undefined): Treatment['protection'] {
    const slowing = this.shares('slowing');
    const count = this.scale.states.length - 1;
    if (slowing.length > 1 && slowing.length !== count) {
      throw this.error('slowing', `give one share, or ${count}: one for each state but the last`);
    }
    if (!years) {
      if (slowing.some(Boolean))
        throw this.error('slowing', 'it needs the years for which it lasts, in a column "Lasts"');
      return undefined;
    }
    if (slowing.length) return { years, rateFactors: slowing.map(complement) };
    if (kind === 'REPLACEMENT') {
      this.warn(`The life of ${quote(this.name)} is not used: a new deck wears by the transition model.`);
      return undefined;
    }
    this.assume(
      `${quote(this.name)} slows wear by ${describeShare(USUAL_SLOWING)} for the ${years} years that it lasts.`,
    );
    return { years, rateFactors: [complement(USUAL_SLOWING)] };
  }

  private wait(life = Infinity): number {
    if (this.sheet.column('wait') >= 0) return this.number('wait', yearsOrNoneSchema) || 1;
    const years = Math.min(USUAL_WAIT_YEARS, life);
    this.assume(`After ${quote(this.name)}, the next work waits ${counted(years, 'year')}.`);
    return years;
  }

  private societyFigure(field: 'closureDays' | 'carbonKgPerM2'): number | undefined {
    const { otherUnit, words, unit } = FIGURES[field];
    const column = this.sheet.column(field);
    if (otherUnit.test(this.sheet.header.names[column] ?? '')) {
      throw this.sheet.headerError(column, `it names another unit; give ${words} in ${unit}`);
    }
    const value = this.number(field, listedTreatmentShape[field]);
    if (value !== undefined || !this.sheet.treatments.some((row) => /\d/.test(row.cells[column] ?? ''))) return value;
    throw this.error(field, `${words} is missing, while other treatments have it; write 0 for none`);
  }

  /** "30 %", 0.3 or 30; several have semicolons between. */
  private shares(field: 'share' | 'slowing'): number[] {
    const text = this.text(field).replace(/^(?:slows(?: wear)? )?by |^at least /i, '');
    if (/^(none)?$/i.test(text)) return text && field === 'slowing' ? [0] : [];
    const inPercent = /%|per ?cent|pct/i.test(this.sheet.header.names[this.sheet.column(field)]);
    return text.split(';').map((part) => {
      const value = readNumber(part.replace(/per ?cent/i, '%'));
      if (value === null) throw this.error(field, `${quote(part)} is not a share such as 30 %`);
      const hasSign = /%|cent/i.test(part);
      if (!hasSign && (inPercent ? value > 0 && value < 1 : value === 1)) {
        throw this.error(field, `${value} may be ${value} % or ${shiftDecimal(value, 2)} %; write a per-cent sign`);
      }
      const share = hasSign || inPercent || value > 1 ? shiftDecimal(value, -2) : value;
      if (share < 0 || share > 1) throw this.error(field, `${quote(part)} is not a share from 0 to 100 %`);
      return share;
    });
  }

  private text(field: Field): string {
    return this.sheet.text(this.row, field);
  }

  private number(field: Field, schema: z.ZodType): number | undefined {
    return this.sheet.number(this.row, this.sheet.column(field), schema);
  }

  private error(field: Field, problem: string) {
    return this.sheet.error(this.row, this.sheet.column(field), problem);
  }

  private assume(what: string): void {
    this.sheet.context.report.assume(what, this.sheet.grid.place(this.row));
  }

  private warn(what: string): void {
    this.sheet.context.report.warn(what, this.sheet.grid.place(this.row));
  }
}
