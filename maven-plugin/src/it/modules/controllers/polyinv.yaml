version: 1
checks:
  - only: demo.Stage#step
    assume: ["-1 <= u <= 1"]
    bound: ["abs(result)"]
