# A gas boiler: a tree of parts, one part with terms of its own, and a longer warranty from 2027 on.
# All figures are illustrative.
currency: EUR
warranty: {months: 24}
warranty_changes:
  - {sold_from: 2027-01-01, warranty: {months: 36}}
usage:
  unit: hours  # Of burning.
  per_year: {distribution: gamma, shape: 9, mean: 2000}
uncertainty: {error_factor: 1.3}
parts:
  - name: heat exchanger
    warranty: {months: 60}
    failure_modes:
      - mode: corrosion
        life: {distribution: weibull, shape: 2.6, scale: 7000}
        costs: {parts: 420, labour: 180, other: 40}
        uncertainty: {error_factor: 2}
  - name: burner
    parts:
      - name: fan
        failure_modes:
          - mode: bearing wear
            driver: usage
            life: {distribution: weibull, shape: 2, scale: 32000}
            repair: replace_subsystem
            costs: {parts: 260, labour: 75, other: 12}
      - name: electrode
        quantity: 2
        failure_modes:
          - mode: fouling
            driver: usage
            life: {distribution: weibull, shape: 1.7, scale: 40000}
            repairs:
              - {repair: adjust, costs: {labour: 55}}
              - {repair: replace, costs: {parts: 18, labour: 55}}
  - name: pump
    failure_modes:
      - mode: seizure
        life: {distribution: lognormal, median: 9000, sigma: 1.3}
        costs: {parts: 84.5, labour: 60, other: 12}
  - name: control board
    failure_modes:
      - mode: random failure
        life: {fit: 400, factors: {temperature: 1.8, quality: 1.2}}
        costs: {parts: 140, labour: 45}
sales_plan:
  - {start: 2026-01-05, units: 250, periods: 104}
limits:
  - {name: over-plan, measure: cost, window: cumulative, max_ratio: 1.2}
