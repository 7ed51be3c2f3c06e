/** The explorer's opening tabs. A test runs each against the seeds. */
export const EXAMPLES = [
  `query MontrealFront {
  runs(label: "Montreal RCP4.5 / 50 mm") {
    nodes {
      status
      provenOptimal
      assumptions
      cheapest(maxSpalling: 0.3) { ...plan }
      safest(maxNpvc: 5000000) { ...plan }
      front { totalCount emptyReason nodes { npvc spalling } }
    }
  }
}

fragment plan on Solution {
  npvc
  spalling
  plan { years { calendarYear action stateProbabilities } }
}`,
  `mutation PlanMyDeck {
  saveBridge(input: {
    key: "my-bridge", deckArea: 1200, yearBuilt: 1985
    condition: { year: 2024, stateProbabilities: [0.3, 0.4, 0.25, 0.05] }
  }) { key }
  optimize(input: {
    problem: {
      bridge: "my-bridge"
      costTable: { name: "montreal" }
      transitionModel: { name: "paper-rcp45-50mm" }
      horizonYears: 30
      annualBudget: 2000000
      minYearsBetweenActions: 3
    }
  }) {
    id
    status
    warnings
    knee { npvc spalling plan { interventions { calendarYear action cost } } }
  }
}`,
  `query ScoreMySchedule {
  evaluatePlan(
    problem: {
      bridge: "montreal-50mm"
      costTable: { name: "montreal" }
      transitionModel: { name: "paper-rcp45-50mm" }
      initialState: [1, 0, 0, 0]
    }
    schedule: "AAAAAAAAAAAAAACAAAAAAAAAAACAAAAAAAAAAADAAAAAAAAAAA"
  ) { npvc spalling serviceLife interventions { year action cost } }
}`,
  `query Datasets {
  costTables { nodes { name version assumptions versions { nodes { version contentHash createdAt } } } }
  transitionModels { nodes { name version climateScenario { name } } }
}`,
  `subscription Progress {
  jobUpdated(id: 1) { status progress }
}`,
];
