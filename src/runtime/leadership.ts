/** Which replica reconciles. Two may believe it for a moment, so nothing but tidiness rests on the answer. */
export interface Leadership {
  /** Whether this process leads, and is ready to answer for it. */
  isLeader(): boolean;
  /** Where the leader listens, which may be here. Nothing while nobody is known to lead. */
  leaderUrl(): string | undefined;
}
