/** Schlick 1994: how far a reflectance has gone from its head-on value towards 1. */
export function schlickWeight(cosine: number): number {
  const rest = Math.max(0, 1 - cosine);
  return rest * rest * rest * rest * rest;
}

/** The same for light that enters a medium. The approximation needs the angle on the thinner side. */
export function facetSchlickWeight(cosine: number, eta: number): number {
  return schlickWeight(eta > 1 ? cosine : Math.sqrt(Math.max(0, 1 - (1 - cosine * cosine) / (eta * eta))));
}
