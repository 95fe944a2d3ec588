// Finds which changes of a batch do harm, with one build if none does.

/**
 * `harmOf` takes some changes, and gives lines about what they break. The result has `{ changes, harm }` for each
 * change that does harm by itself, and for each group whose halves do none.
 */
export async function findCulprits(changes, harmOf) {
  const harm = await harmOf(changes);
  if (harm.length === 0) return [];
  if (changes.length <= 1) return [{ changes, harm }];

  const middle = Math.ceil(changes.length / 2);
  const culprits = [
    ...(await findCulprits(changes.slice(0, middle), harmOf)),
    ...(await findCulprits(changes.slice(middle), harmOf)),
  ];
  return culprits.length > 0 ? culprits : [{ changes, harm }];
}
