export const buildViewer = async () => ({ metafile: { outputs: {} } });
