declare module 'jstat' {
  interface Distribution {
    cdf(x: number, degreesOfFreedom: number): number;
  }
  const jStat: { readonly chisquare: Distribution; readonly studentt: Distribution };
  export default jStat;
}
