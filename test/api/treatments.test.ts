import { CATALOGUE, RATING_MODEL, RATING_TPM, storeRatedProblem } from '../support/catalogues';
import { COSTS, storeProblem } from '../support/client';
import { expectSameFront } from '../support/problems';
import { startTestService } from '../support/service';
import { expectRoutesToMatchViews, near } from '../support/tables';
import { plainFront } from '../support/treatments';

const FT2 = 0.09290304;
const FRONT = 'front { nodes { npvc spalling schedule } }';
const TREATMENTS =
  'treatments { code name kind unitCosts fixedCost effect protection { years rateFactors } needs { state share } waitYears maxTimes }';

let api, problem, run, recordWork;
const rowsOf = async (route) => JSON.parse(await (await fetch(`${api.url}/tables/${route}`)).text());
const refusalOf = (name, type, input) =>
  api.refusal(`mutation ($input: ${type}!) { ${name}(input: $input) { __typename } }`, { input });
const refusedRun = (more) => refusalOf('optimize', 'OptimizeInput', { problem: { ...problem, ...more } });
const changed = (name, more) => CATALOGUE.treatments.map((one) => (one.name === name ? { ...one, ...more } : one));

beforeAll(async () => {
  api = await startTestService();
  problem = await storeRatedProblem(api, 'rated');
  await storeProblem(api, 'paper');
  recordWork = api.mutation('recordWork', 'WorkInput', 'work { nodes { year treatment date } }');
  run = await api.optimize({ problem }, `id status provenOptimal assumptions ${FRONT}`);
});

test('a catalogue in words and dollars a square foot becomes the model', async () => {
  const { costTable } = await api.gql(`{ costTable(name: "rated") {
    areaUnit hasOwnTreatments scale { name failedStates failedWord } unitCosts { replacement } residualFractions residualValues(per: FT2)
    treatments { code goodFor improves prices: unitCosts(per: FT2) unitCosts needs { state share } protection { years rateFactors } } } }`);
  expect(costTable).toMatchObject({
    ...{ areaUnit: 'FT2', hasOwnTreatments: true, unitCosts: { replacement: [] }, residualFractions: [] },
    scale: { name: 'NBI', failedStates: 2, failedWord: 'poor' },
  });
  expect(costTable.treatments.map(({ code }) => code).join('')).toBe('STOR');
  expect(costTable.treatments[0]).toMatchObject({
    needs: { state: 3, share: 0.8 },
    protection: { years: 5, rateFactors: Array(6).fill(0.7) },
  });
  expect(costTable.treatments[0].unitCosts[6]).toBeCloseTo(19.375, 3);
  expect(costTable.treatments[0].prices[6]).toBeCloseTo(1.8, 12);
  expect(costTable.treatments[2]).toMatchObject({
    goodFor: 'ratings 5 to 9',
    improves: 'raises the rating by 2, to at most 7',
  });
  // Rating 5 is worth rating 7 less the overlay that gives it.
  expect(costTable.residualValues[4]).toBeCloseTo((250 * 4) / 6 - 60, 9);
});

test("a run starts from the deck's rating, and its front is that of enumeration", async () => {
  const short = await api.optimize(
    { problem: { ...problem, horizonYears: 14 } },
    `provenOptimal ${FRONT} problem { deckArea horizonYears initialState initialStateSource failedStates tpms discountRates inflationRate residualValues ${TREATMENTS} }`,
  );
  expect(short).toMatchObject({ provenOptimal: true, problem: { initialStateSource: 'OBSERVED' } });
  expect(short.problem.initialState.slice(0, 4)).toEqual([
    0,
    0,
    expect.closeTo(0.95 ** 2, 12),
    expect.closeTo(0.05 * (0.95 + 0.94), 12),
  ]);
  const treatments = short.problem.treatments.map((one) => ({ ...one, maxTimes: one.maxTimes ?? undefined }));
  expectSameFront(short.front.nodes, plainFront([{ ...short.problem, treatments }]));
  expect(run.front.nodes[0].schedule).toBe('A'.repeat(25));
  expect(run.assumptions).toEqual([expect.stringMatching(/gives no residualValues.*: 250; 208.33; .* per ft²/)]);
});

test('a plan names its treatments, reports their kinds as actions, and gives its work apart from what is left', async () => {
  const { evaluate: plan } = (
    await api.gql(`{ run(id: ${run.id}) { evaluate(schedule: "${'SAAAAOAAAT'.padEnd(25, 'A')}") {
      npvc workCost discountedWorkCost residualValue actionCounts { doNothing minorMaintenance majorMaintenance }
      violations { year constraint message } interventions { calendarYear action treatment cost } } } }`)
  ).run;
  expect(plan.interventions).toMatchObject([
    {
      calendarYear: 2022,
      action: 'MINOR_MAINTENANCE',
      treatment: 'Sealer',
      cost: expect.closeTo(5000 + 1800 / FT2, 6),
    },
    { calendarYear: 2027, action: 'MAJOR_MAINTENANCE', treatment: 'Rigid overlay' },
    { calendarYear: 2031, action: 'MINOR_MAINTENANCE', treatment: 'Thin overlay' },
  ]);
  expect(plan.actionCounts).toEqual({ doNothing: 22, minorMaintenance: 2, majorMaintenance: 1 });
  const [first, second, third] = plan.interventions.map(({ cost }) => cost);
  expect(plan.workCost).toBeCloseTo(first + second + third, 6);
  expect(plan.discountedWorkCost).toBeCloseTo(first + second / 1.023 ** 5 + third / 1.023 ** 9, 6);
  expect(plan.discountedWorkCost - plan.residualValue).toBeCloseTo(plan.npvc, 6);
  expect(plan.violations).toEqual([
    {
      year: 9,
      constraint: 'waitYears',
      message: expect.stringMatching(/"Thin overlay" follows "Rigid overlay".*12 years/),
    },
  ]);
});

describe('past work', () => {
  const pinned = (bridge) =>
    api.optimize(
      { problem: { ...problem, bridge } },
      `warnings assumptions ${FRONT} problem { deckYear initialState pastWork { year treatment } }`,
    );

  test('sets the wait, and counts in the condition since the inspection; other words are warned of', async () => {
    await storeRatedProblem(api, 'overlaid');
    for (const [year, treatment] of [
      [1990, 'Rigid overlay'],
      [2005, 'joints'],
      [2021, 'Rigid Overlay'],
      [2021, 'rigid overlay'],
      [2022, 'Sealer'],
    ])
      await recordWork({ bridge: 'overlaid', year, treatment });
    const { warnings, assumptions, front, problem: figures } = await pinned('overlaid');
    expect(figures.pastWork).toEqual([{ year: -1, treatment: 'Rigid overlay' }]);
    expect(figures.initialState[2]).toBeCloseTo(1 - 0.8 * 0.05, 12);
    expect(Math.min(...front.nodes.flatMap(({ schedule }) => /[^A]/.exec(schedule)?.index ?? []))).toBe(11);
    expect(warnings.slice(0, 2)).toEqual([
      expect.stringContaining('"joints" of 2005.'),
      expect.stringContaining('"Sealer" of 2022'),
    ]);
    expect(assumptions).toContainEqual(expect.stringContaining('Rigid overlay in 2021'));
    const commitment = await refusedRun({
      bridge: 'overlaid',
      committedActions: [{ year: 2025, treatment: 'Sealer' }],
    });
    expect(commitment).toMatchObject({
      code: 'INFEASIBLE',
      message: expect.stringMatching(/"Sealer" follows "Rigid overlay", done 1 year before/),
    });
  });

  test('that replaced the deck makes its old rating and its old counts void', async () => {
    await storeRatedProblem(api, 'redecked');
    for (const [year, treatment] of [
      [2000, 'Thin overlay'],
      [2021, 'Deck replacement'],
    ])
      await recordWork({ bridge: 'redecked', year, treatment });
    expect((await pinned('redecked')).problem).toMatchObject({
      deckYear: 2021,
      initialState: [expect.closeTo(0.7, 12), expect.closeTo(0.3, 12), 0, 0, 0, 0, 0],
      pastWork: [{ year: -1, treatment: 'Deck replacement' }],
    });
  });

  test('is typed, corrected and removed, and cannot lie in the future', async () => {
    const line = { bridge: 'paper', year: 2010, treatment: 'Sealer' };
    await recordWork(line);
    expect((await recordWork({ ...line, date: '2010-06-30' })).work.nodes).toEqual([
      { year: 2010, treatment: 'Sealer', date: '2010-06-30' },
    ]);
    expect(await refusalOf('recordWork', 'WorkInput', { ...line, year: 2400 })).toMatchObject({ field: 'input.year' });
    expect(await refusalOf('recordWork', 'WorkInput', { ...line, date: '2011-01-01' })).toMatchObject({
      field: 'input.date',
    });
    expect(
      await api.mutation('removeWork', 'WorkRef', 'work { totalCount }')({ ...line, treatment: 'SEALER' }),
    ).toEqual({ work: { totalCount: 0 } });
    expect(await refusalOf('removeWork', 'WorkRef', line)).toMatchObject({ code: 'NOT_FOUND' });
  });
});

test.each([
  [
    { transitionModel: { name: 'paper' } },
    /model "paper" is on the corrosion scale.*cost table "rated" is on the NBI scale/,
  ],
  [{ costTable: { name: 'paper' } }, /model "rated" is on the NBI scale.*cost table "paper" is on the corrosion scale/],
  [{ initialState: [1, 0, 0, 0] }, /initialState: must have exactly 7 entries, not 4, for the NBI scale/],
  [{ committedActions: [{ year: 0, treatment: 'Paint' }] }, /no "Paint"; it has "Sealer", "Thin overlay"/],
  [
    { committedActions: [{ year: 0, action: 'MINOR_MAINTENANCE' }] },
    /several treatments of the kind MINOR_MAINTENANCE, "Sealer", "Thin overlay"/,
  ],
  [
    { committedActions: [0, 4].map((year) => ({ year, treatment: 'S' })) },
    /waitYears in plan year 4: the committed "Sealer" follows "Sealer"/,
  ],
  [
    { committedActions: [0, 9].map((year) => ({ year, action: 'REPLACEMENT' })) },
    /maxTimes in plan year 9: the committed "Deck replacement" is allowed once/,
  ],
  [
    { startYear: 2040, committedActions: [{ year: 2040, treatment: 'sealer' }] },
    /needs in plan year 0: the committed "Sealer" needs 80 %.* finds 35.85 %/,
  ],
])('a run with %j is refused by name', async (more, message) => {
  expect((await refusedRun(more)).message).toMatch(message);
});

test.each([
  [
    { treatments: changed('Sealer', { goodFor: 'nice decks' }) },
    /treatments\[0\].goodFor: "nice decks" is not understood/,
  ],
  [
    { treatments: changed('Sealer', { unitCosts: [1, 2] }) },
    /treatments\[0\].unitCosts: must have exactly 7 entries, not 2, for the NBI/,
  ],
  [{ treatments: changed('Sealer', { slowsWearBy: null }) }, /slowsWearBy: is required with lastsYears/],
  [{ treatments: changed('Sealer', { improves: '7 to 5' }) }, /improves: must make no state worse/],
  [{ treatments: changed('Sealer', { code: 'R' }) }, /R is already the code of "Sealer"/],
  [
    { treatments: changed('Sealer', { closureDays: 1 }) },
    /treatments\[1\].closureDays: is required, since "Sealer" has it/,
  ],
  [{ treatments: Array(13).fill(CATALOGUE.treatments[0]) }, /at most 12 entries/],
  [{ unitCosts: COSTS.unitCosts }, /either unitCosts or treatments/],
  [{ scale: { name: 'BCI' } }, /no scale named "BCI"/],
])('a faulty catalogue is refused (%#)', async (more, message) => {
  expect(
    (await refusalOf('publishCostTable', 'CostTableInput', { name: 'bad', ...CATALOGUE, ...more })).message,
  ).toMatch(message);
});

test('a model on another scale than is wanted is refused by name', async () => {
  const { costTable, transitionModel } = problem;
  const network = { bridges: { keys: ['rated'] }, annualBudgets: [1], costTable, transitionModel };
  const messages = [
    await refusalOf('planNetwork', 'NetworkInput', { ...network, costTable: { name: 'paper' } }),
    await refusalOf('fitTransitionModel', 'ModelFitInput', { name: 'fit', rivals: [transitionModel] }),
    await refusalOf('publishTransitionModel', 'TransitionModelInput', { name: 'bare', tpms: [RATING_TPM] }),
  ].map(({ message }) => message);
  expect(messages).toEqual(
    [...Array(2).fill(/"rated" is on the NBI scale/), /give a scale/].map((pattern) => expect.stringMatching(pattern)),
  );
});

test('a second version says in words what changed, and leaves the first run as it was', async () => {
  const [sealer, thin, rigid, replacement] = CATALOGUE.treatments;
  const patching = {
    name: 'Patching',
    code: 'O',
    kind: 'MINOR_MAINTENANCE',
    unitCosts: [8],
    improves: '4 to 5 (50 %)',
    waitYears: 4,
  };
  const treatments = [patching, { ...sealer, unitCosts: [2.1], lastsYears: 4 }, { ...rigid, code: 'G' }, replacement];
  expect(
    await api.publishCostTable({ name: 'rated', ...CATALOGUE, treatments, discountRates: [0.03] }, 'changes'),
  ).toEqual({
    changes: [
      'Patching is added, at $8 per ft².',
      'Sealer: the price goes from $1.8 per ft² to $2.1 per ft².',
      'Sealer: the life goes from 5 years to 4 years.',
      'Rigid overlay: the letter goes from O to G.',
      'Thin overlay is removed.',
      'The discount rate goes from 2.3 % to 3 %.',
    ],
  });
  expect((await api.gql(`{ run(id: ${run.id}) { id status provenOptimal assumptions ${FRONT} } }`)).run).toEqual(run);

  const under = (pattern) =>
    `{ solution(id: "r${run.id}p${run.front.nodes.findIndex(({ schedule }) => pattern.test(schedule))}") {
      planUnder(versions: { costTable: { name: "rated" } }) { interventions { treatment } } } }`;
  expect((await api.gql(under(/^[^T]*O[^T]*$/))).solution.planUnder.interventions).toContainEqual({
    treatment: 'Rigid overlay',
  });
  expect((await api.refusal(under(/T/))).message).toContain(`no treatment named "${thin.name}"`);
  await api.publishCostTable({ name: 'rated', ...CATALOGUE });
});

test('planning again takes a rating, and remembers the work done', async () => {
  const replan = (inspection) => ({
    solution: `r${run.id}p0`,
    actionsTaken: 'AATAA',
    inspection: { year: 2027, ...inspection },
  });
  const again = await api.mutation(
    'replan',
    'ReplanInput',
    `provenOptimal ${FRONT} problem { initialState pastWork { calendarYear treatment } }`,
  )(replan({ rating: 6 }));
  expect(again).toMatchObject({
    provenOptimal: true,
    problem: { pastWork: [{ calendarYear: 2024, treatment: 'Thin overlay' }] },
  });
  expect(again.problem.initialState[3]).toBe(1);
  expect(Math.min(...again.front.nodes.flatMap(({ schedule }) => /[^A]/.exec(schedule)?.index ?? []))).toBe(5);
  expect((await refusalOf('replan', 'ReplanInput', replan({ state: 6 }))).message).toContain(
    'on the NBI scale give rating',
  );
});

test("society's costs, several climates, a budget, a grid and sensitivity all take treatments", async () => {
  const society = {
    detourCostPerVehicleKm: 0.5,
    closureDays: { minorMaintenance: 1, majorMaintenance: 10, replacement: 60 },
  };
  await api.publishCostTable({
    name: 'society',
    ...CATALOGUE,
    society,
    treatments: changed('Thin overlay', { closureDays: 3 }),
  });
  const harsh = RATING_TPM.map((row, from) => row.map((chance, to) => (to === from ? 2 * chance - 1 : 2 * chance)));
  await api.publishTransitionModel({
    name: 'harsh',
    ...RATING_MODEL,
    indexedBy: 'DECK_AGE',
    tpms: [RATING_TPM, RATING_TPM, harsh],
  });
  const both = await api.optimize(
    {
      problem: { ...problem, costTable: { name: 'society' }, priceSociety: true, annualBudget: 3e6 },
      otherTransitionModels: [{ name: 'harsh' }],
    },
    'provenOptimal problem { society { userCosts } } front { nodes { npvc agencyNpvc userCost outcomes { regret } } }',
  );
  expect(both).toMatchObject({ provenOptimal: true, problem: { society: { userCosts: [0, 1e4, 3e4, 1e5, 6e5] } } });
  const safest = both.front.nodes.at(-1);
  expect(safest.npvc).toBeCloseTo(safest.agencyNpvc + safest.userCost, 4);

  const grid = await api.mutation(
    'optimizeGrid',
    'GridInput',
    'runs { nodes { provenOptimal } }',
  )({
    ...{
      bridges: ['rated'],
      costTables: [{ name: 'rated', version: 1 }, { name: 'society' }],
      transitionModels: [{ name: 'harsh' }],
    },
    planning: { startYear: 2022, horizonYears: 10, committedActions: [{ year: 2024, treatment: 'Thin overlay' }] },
  });
  expect(grid.runs.nodes).toEqual([{ provenOptimal: true }, { provenOptimal: true }]);

  const study = await api.mutation(
    'analyseSensitivity',
    'SensitivityInput',
    'id factors { factor treatment }',
  )({ run: run.id, maxSpalling: 0.02, refinements: 0 });
  expect(
    study.factors
      .filter(({ treatment }) => treatment === 'Sealer')
      .map(({ factor }) => factor)
      .sort(),
  ).toEqual(['TREATMENT_COST', 'TREATMENT_LIFE']);
  const points = await rowsOf(`sensitivity_points.json?job=${study.id}`);
  expect(new Set(points.map(({ factor, position }) => factor + position)).size).toBe(3 * study.factors.length);
});

test("an agency's own scale of two states is planned, from a new deck of its age", async () => {
  const scale = { name: 'county', states: ['fine', '=bad'], failedWord: 'bad' };
  const treatments = [
    { name: '+Mend', kind: 'MAJOR_MAINTENANCE', unitCosts: [0, 100], improves: 'as new', waitYears: 3 },
  ];
  await api.publishCostTable({ name: 'county', scale, treatments, discountRates: [0.03], inflationRate: 0 });
  await api.publishTransitionModel({
    name: 'county',
    scale,
    tpms: [
      [
        [0.9, 0.1],
        [0, 1],
      ],
    ],
  });
  const county = { ...problem, costTable: { name: 'county' }, transitionModel: { name: 'county' }, horizonYears: 8 };
  expect(await api.optimize({ problem: county }, 'provenOptimal problem { initialState initialStateSource }')).toEqual({
    provenOptimal: true,
    problem: {
      initialState: [expect.closeTo(0.9 ** 27, 12), expect.closeTo(1 - 0.9 ** 27, 12)],
      initialStateSource: 'MODELLED',
    },
  });
});

test('the tables and their SQL views agree with the evaluator on every run above', async () => {
  await expectRoutesToMatchViews(api, [
    'runs',
    'solutions',
    'plan_years',
    'plan_states',
    'model_states',
    'treatment_prices',
    'work_history',
  ]);
  const { safest } = (
    await api.gql(`{ run(id: ${run.id}) { safest(maxNpvc: 1e9) { position work workCost discountedWorkCost residualValue
      actionCounts { minorMaintenance } plan { interventions { treatment action } years { treatment failedShare stateProbabilities } } } } }`)
  ).run;
  const { plan, actionCounts, ...figures } = safest;
  const own = async (table) =>
    (await rowsOf(`${table}.json?run=${run.id}`)).filter(({ position }) => position === safest.position);
  const [{ treatment: firstTreatment, action: firstAction }] = plan.interventions;
  expect(await own('solutions')).toMatchObject([
    { ...figures, firstTreatment, firstAction, minorMaintenanceCount: actionCounts.minorMaintenance },
  ]);
  expect(await own('plan_years')).toMatchObject(
    plan.years.map(({ treatment, failedShare }) => ({ treatment, failedShare, sound: null, spalled: null })),
  );
  expect((await own('plan_states')).slice(-7)).toMatchObject(
    plan.years.at(-1).stateProbabilities.map((share, at) => ({
      share,
      failed: at > 4,
      stateName: at < 6 ? String(9 - at) : '3 or less',
    })),
  );
  expect((await rowsOf('state_curves.json?name=rated'))[5]).toMatchObject({ age: 5, sound: null, spalled: null });
  expect((await rowsOf('model_states.json?name=rated'))[35]).toMatchObject(near({ age: 5, state: 1, share: 0.7 ** 5 }));
  expect(
    (await rowsOf('treatment_prices.json?name=rated&version=1')).find(({ code }) => code === 'S').unitCost,
  ).toBeCloseTo(1.8 / FT2, 9);
});
