# A car under a two-dimensional warranty. Its failure modes are in car_fmea.csv:
#   warrantywatch plan examples/car.yaml --survey examples/usage_survey.csv --worksheet examples/car_fmea.csv
# Without the worksheet it is priced by its cost per kilometre. The modes, costs and sales are illustrative.
currency: EUR
period: month
warranty: {months: 36, usage_limit: 100000}
usage:
  unit: km
  # Fitted to usage_survey.csv: 555 Czech cars, surveyed by M. Vintr, Brno University of Technology, 2009.
  per_year: {distribution: lognormal, mu: 10.05516, sigma: 0.56295}
cost_per_usage: 0.12
sales_plan:
  - {start: 2027-01-01, units: 800, periods: 6}
  - {start: 2027-07-01, units: 1500, periods: 18}
limits:
  - {name: over-plan, measure: cost, window: cumulative, max_ratio: 1.2}
