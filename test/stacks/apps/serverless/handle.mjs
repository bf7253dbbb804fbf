export const handle = async ({ id }) => ({ id });
