/** Part of an installed package, or compiled: loaded once, and no helper of the user's. */
export const isInstalled = (path: string): boolean => /[\\/]node_modules[\\/]|\.node$/.test(path);
