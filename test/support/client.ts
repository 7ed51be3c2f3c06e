export function graphqlClient(url: string, headers = {}) {
  async function request(query: string, variables = {}) {
    const response = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify({ query, variables }),
    });
    // Parsed here so that the objects belong to jest's realm.
    return JSON.parse(await response.text());
  }

  /** The data; any error fails the test. */
  async function gql(query: string, variables = {}) {
    const { data, errors } = await request(query, variables);
    if (errors) throw new Error(JSON.stringify(errors, null, 1));
    return data;
  }

  /** The first error's code, field and message; success fails the test. */
  async function refusal(query: string, variables = {}) {
    const { data, errors } = await request(query, variables);
    if (!errors) throw new Error(`Expected a refusal, got ${JSON.stringify(data)}`);
    return { message: errors[0].message, ...errors[0].extensions };
  }

  const mutation =
    (name: string, type: string, usual: string) =>
    (input, fields = usual, args = '') =>
      gql(`mutation ($input: ${type}!) { result: ${name}(input: $input ${args}) { ${fields} } }`, { input }).then(
        (data) => data.result,
      );

  return {
    request,
    gql,
    refusal,
    mutation,
    saveBridge: mutation('saveBridge', 'BridgeInput', 'key'),
    publishCostTable: mutation('publishCostTable', 'CostTableInput', 'name version contentHash'),
    publishTransitionModel: mutation('publishTransitionModel', 'TransitionModelInput', 'name version contentHash'),
    optimize: mutation('optimize', 'OptimizeInput', 'id status'),
  };
}

export const TPM = [
  [0.8, 0.2, 0, 0],
  [0, 0.88, 0.12, 0],
  [0, 0, 0.85, 0.15],
  [0, 0, 0, 1],
];

export const COSTS = {
  unitCosts: {
    minorMaintenance: [200, 400, 800, 800],
    majorMaintenance: [800, 1000, 1200, 1800],
    replacement: [2650, 2650, 2650, 2650],
  },
  discountRates: [0.03],
  inflationRate: 0.02,
};

/** Stores a bridge, a cost table and a model under one name, and returns a short problem on them. */
export async function storeProblem(client, name, bridge = {}) {
  await client.saveBridge({ key: name, deckArea: 1000, ...bridge });
  await client.publishCostTable({ name, ...COSTS });
  await client.publishTransitionModel({ name, tpms: [TPM] });
  return { bridge: name, costTable: { name }, transitionModel: { name }, horizonYears: 12, startYear: 2030 };
}

/** Settings that keep a thread busy for far longer than any test. */
export const endlessRun = (problem) => ({
  problem: { ...problem, horizonYears: 150 },
  algorithm: 'NSGA2',
  settings: { populationSize: 5000, generations: 5000 },
});
