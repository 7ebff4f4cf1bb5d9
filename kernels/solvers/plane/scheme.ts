/** The rules that both of a plane's kernels share, beside those of a column in `SCHEME`. In mesh units. */
export const PLANE = {
  /** A branch is wrong if it misstates an increment by more than this. No cell's balance need be nearer. */
  TOLERANCE: 2e-5,
  /**
   * A solve may leave a balance out by this share of the last step's error in time, up to `LOOSEST`. That residual is
   * carried into the next step. Where little moves it must be small, or a frozen zone's branches flicker.
   */
  SHARE_OF_ERROR: 0.1,
  LOOSEST: 4e-4,
  /** A cell stays on a main curve until it goes back this much in a step. Else the solve's own error would flip every idle one. */
  SLACK: 2e-6,
  /** Idle cells are set to rest in every this-many-th solve of a step. */
  RELEASE_EVERY: 8,
  /** Every cell is solved as if it had this much capacity, which keeps a pressure where nothing else sets it. */
  LEAST_CAPACITY: 1e-7,
  /** A face weighs each cell's k_w by 1 − f and its k_n by f, plus this. Between two pure fluids it would else be shut. */
  OPENING: 1e-3,
  /** Upwinding adds at most this times ΔS to a flux. With trapping, mobilities can differ where S does not. */
  GREATEST_UPWINDING: 2,
  GROWTH: 1.2,
  /** Measuring the flow costs a fifth of a step. It is done on one step in this many. */
  MEASURE_EVERY: 4,
  /** The window keeps this many rows ahead of the waves, and grows by as many and an eighth of itself. */
  MARGIN: 8,
  /** A wave is near an edge of the window if S has moved this much there, or this much flows along it. */
  DISTURBANCE: 3e-5,
  CROSS_FLOW: 1e-3,
  /** A step fails after this many cycles in one solve, or this many solves. */
  MOST_CYCLES: 500,
  MOST_SOLVES: 500,
} as const;
