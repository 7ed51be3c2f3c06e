import type { Action } from '../../core/model/catalogue';
import { findTreatment } from '../../core/model/past-work';
import { cached } from '../../core/plumbing/cached';
import { counted } from '../../core/plumbing/counted';
import { fieldError } from '../../core/plumbing/errors';
import { quote } from '../../core/plumbing/validation';
import type { Bridge } from '../bridges/bridges';
import { nameSome } from '../bridges/selection';
import { letterOf, toPlanYear } from '../runs/problem-request';
import type { Decision, Decisions, NetworkInput, NetworkSettings } from './request';

/** In plan years and letters. Struck work may leave either open. */
interface Work {
  readonly year?: number;
  readonly action?: string;
}

const covers = (struck: Work, { year, action }: Work): boolean =>
  action !== 'A' && (struck.year ?? year) === year && (struck.action ?? action) === action;

/** The work that is pinned and struck out on each deck. */
export class DeckDecisions {
  readonly committed = new Map<string, Required<Work>[]>();
  readonly struck = new Map<string, Work[]>();
  private readonly keys: Set<string>;

  constructor(
    bridges: readonly Bridge[],
    private readonly actions: readonly Action[],
    private readonly settings: Pick<NetworkSettings, 'startYear' | 'horizonYears'>,
  ) {
    this.keys = new Set(bridges.map(({ key }) => key));
  }

  /** By calendar year and name, as a later plan can take them over. */
  get named(): Decisions {
    const name = ({ action }: Work) => this.actions.find(({ code }) => code === action)?.name;
    const { startYear } = this.settings;
    return {
      committedProjects: [...this.committed].flatMap(([bridge, own]) =>
        own.map((work) => ({ bridge, year: startYear + work.year, treatment: name(work) })),
      ),
      struckProjects: [...this.struck].flatMap(([bridge, own]) =>
        own.map((work) => ({
          bridge,
          year: work.year === undefined ? undefined : startYear + work.year,
          treatment: name(work),
        })),
      ),
    };
  }

  /** What the request itself says. Any fault in it is refused. */
  add({ committedProjects, struckProjects }: Pick<NetworkInput, keyof Decisions>): void {
    const { startYear, horizonYears } = this.settings;
    const planYear = (year: number, field: string): number =>
      toPlanYear(year, startYear, horizonYears, `${field}.year`);
    const listOf = <T>(lists: Map<string, T[]>, bridge: string, field: string): T[] => {
      if (this.keys.has(bridge)) return cached(lists, bridge, () => []);
      throw fieldError(
        `${field}.bridge`,
        `${quote(bridge)} is not among the decks planned; give a bridge's whole key, and see that it is selected and is not left out`,
        'NOT_FOUND',
      );
    };
    committedProjects.forEach((project, index) => {
      const field = `input.committedProjects[${index}]`;
      const own = listOf(this.committed, project.bridge, field);
      const year = planYear(project.year, field);
      if (own.some((other) => other.year === year))
        throw fieldError(field, `${quote(project.bridge)} already has a project in ${startYear + year}`);
      own.push({ year, action: letterOf(project, this.actions, field) });
    });
    struckProjects.forEach(({ bridge, year, treatment }, index) => {
      const field = `input.struckProjects[${index}]`;
      const own = listOf(this.struck, bridge, field);
      const action = treatment === undefined ? undefined : letterOf({ treatment }, this.actions, field);
      if (action === 'A')
        throw fieldError(`${field}.treatment`, 'doing nothing cannot be struck out; commit some work');
      const work = { year: year === undefined ? undefined : planYear(year, field), action };
      if (this.committed.get(bridge)?.some((pinned) => covers(work, pinned)))
        throw fieldError(field, `strikes out work on ${quote(bridge)} that committedProjects pins`);
      own.push(work);
    });
  }

  /**
   * Takes over an earlier plan's decisions, after `add`, since the newer word stands. Work that is pinned anew takes the
   * place of a pin of the same year or treatment. Returns warnings of those that no longer apply.
   */
  inherit(earlier: Decisions): string[] {
    const { startYear, horizonYears } = this.settings;
    const lapsed: Decision[] = [];
    const placed = (decision: Decision): Work | undefined => {
      const year = decision.year === undefined ? undefined : decision.year - startYear;
      const action = decision.treatment === undefined ? undefined : findTreatment(this.actions, decision.treatment);
      const isInPlan = year === undefined || (year >= 0 && year < horizonYears);
      if (this.keys.has(decision.bridge) && isInPlan && (action || !decision.treatment))
        return { year, action: action?.code };
      lapsed.push(decision);
      return undefined;
    };
    const newer = new Map([...this.committed].map(([bridge, own]) => [bridge, [...own]]));
    for (const pin of earlier.committedProjects) {
      const { year, action } = placed(pin) ?? {};
      if (year === undefined || action === undefined) continue;
      const isMoved = newer.get(pin.bridge)?.some((other) => other.action === action);
      const isStruck = this.struck.get(pin.bridge)?.some((struck) => covers(struck, { year, action }));
      const own = cached(this.committed, pin.bridge, () => []);
      if (!isMoved && !isStruck && !own.some((other) => other.year === year)) own.push({ year, action });
    }
    // A pin holds against a strike that it falls under, and the strike goes on holding for other work.
    for (const struck of earlier.struckProjects) {
      const work = placed(struck);
      if (work) cached(this.struck, struck.bridge, () => []).push(work);
    }
    if (!lapsed.length) return [];
    const bridges = [...new Set(lapsed.map(({ bridge }) => bridge))].map((key) => ({ key }));
    return [
      `${counted(lapsed.length, 'pinned or struck project')} of the earlier plan no longer ` +
        `${lapsed.length === 1 ? 'applies' : 'apply'}, since this plan lacks the year, the bridge or the treatment: ${nameSome(bridges)}.`,
    ];
  }
}
