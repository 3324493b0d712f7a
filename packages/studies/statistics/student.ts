/** P(|T| ≤ √ν·tan θ) for Student's t with ν degrees of freedom. For whole ν the series is finite. */
function centralChance(angle: number, freedom: number): number {
  const isOdd = freedom % 2 === 1;
  const cosine = Math.cos(angle);
  let series = 0;
  for (let power = isOdd ? 1 : 0, term = isOdd ? cosine : 1; power <= freedom - 2; power += 2) {
    series += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return isOdd ? (2 / Math.PI) * (angle + Math.sin(angle) * series) : Math.sin(angle) * series;
}

/** The t for which P(|T| > t) = `risk`. */
export function criticalValue(risk: number, freedom: number): number {
  let [low, high] = [0, Math.PI / 2];
  for (let halving = 0; halving < 60; halving++) {
    const middle = (low + high) / 2;
    if (centralChance(middle, freedom) < 1 - risk) low = middle;
    else high = middle;
  }
  return Math.sqrt(freedom) * Math.tan(high);
}
