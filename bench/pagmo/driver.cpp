// pagmo's NSGA-II on one deck problem. Reads the numbers that index.ts writes; prints the CPU seconds of the search,
// then the schedule, NPVC and spalling of each feasible member of the last population.
#include <algorithm>
#include <array>
#include <ctime>
#include <iostream>
#include <vector>

#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>

using pagmo::vector_double;

// pagmo's NSGA-II takes no constraints, so a schedule over budget is made worse than any within it.
constexpr double NPVC_PENALTY = 1e15;

struct DeckProblem {
  int years = 0;
  bool hasReplacementTpms = false;
  vector_double initialState, discountFactors, deckCosts, residualValues, costLimits, matrices;

  vector_double fitness(const vector_double &schedule) const {
    std::array<double, 4> q{initialState[0], initialState[1], initialState[2], initialState[3]};
    double npvc = 0, spalling = 0, overspend = 0;
    int replacedYear = -1;
    for (int year = 0; year < years; year++) {
      const int action = static_cast<int>(schedule[year]);
      double cost = 0;
      for (int state = 0; state < 4; state++) cost += q[state] * deckCosts[4 * action + state];
      npvc += cost * discountFactors[year];
      overspend += std::max(0.0, cost - costLimits[year]);
      if (action == 1) q = {q[0], q[1] + q[2], 0, q[3]};
      if (action == 2) q = {q[0], q[1] + q[2] + q[3], 0, 0};
      if (action == 3) q = {1, 0, 0, 0}, replacedYear = year;
      const bool replaced = hasReplacementTpms && replacedYear >= 0;
      const double *p = &matrices[16 * (replaced ? years + year - replacedYear : year)];
      q = {q[0] * p[0], q[0] * p[1] + q[1] * p[5], q[0] * p[2] + q[1] * p[6] + q[2] * p[10],
           q[0] * p[3] + q[1] * p[7] + q[2] * p[11] + q[3]};
      spalling = std::max(spalling, q[3]);
    }
    if (overspend > 0) return {NPVC_PENALTY + overspend, 2 + overspend};
    for (int state = 0; state < 4; state++) npvc -= q[state] * residualValues[state];
    return {npvc, spalling};
  }

  std::pair<vector_double, vector_double> get_bounds() const { return {vector_double(years, 0), vector_double(years, 3)}; }
  vector_double::size_type get_nobj() const { return 2; }
  vector_double::size_type get_nix() const { return years; }
};

static vector_double readNumbers(int count) {
  vector_double numbers(count);
  for (double &number : numbers) std::cin >> number;
  return numbers;
}

int main() {
  unsigned populationSize, generations, seed;
  double crossover, mutation;
  DeckProblem deck;
  std::cin >> populationSize >> generations >> crossover >> mutation >> seed >> deck.years >> deck.hasReplacementTpms;
  deck.initialState = readNumbers(4);
  deck.discountFactors = readNumbers(deck.years + 1);
  deck.deckCosts = readNumbers(16);
  deck.residualValues = readNumbers(4);
  deck.costLimits = readNumbers(deck.years);
  deck.matrices = readNumbers(16 * deck.years * (deck.hasReplacementTpms ? 2 : 1));
  if (!std::cin) {
    std::cerr << "The problem on standard input is incomplete.\n";
    return 1;
  }

  const std::clock_t started = std::clock();
  pagmo::population population{pagmo::problem{deck}, populationSize, seed};
  population = pagmo::nsga2{generations, crossover, 10, mutation, 50, seed}.evolve(population);
  std::cout.precision(17);
  std::cout << static_cast<double>(std::clock() - started) / CLOCKS_PER_SEC << '\n';

  for (unsigned member = 0; member < populationSize; member++) {
    const vector_double &objectives = population.get_f()[member];
    if (objectives[0] >= NPVC_PENALTY) continue;
    for (double action : population.get_x()[member]) std::cout << static_cast<char>('A' + static_cast<int>(action));
    std::cout << ' ' << objectives[0] << ' ' << objectives[1] << '\n';
  }
}
