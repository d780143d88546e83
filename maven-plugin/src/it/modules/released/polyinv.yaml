version: 1
checks:
  - only: demo.Plant#plain
    assume: ["0 <= x <= 1"]
    invariant: ["x <= 4.01"]
    bound: ["abs(x)"]
    avoid: ["x < -1"]
    bounded: true
    template: ["2 * x"]
