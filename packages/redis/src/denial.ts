/** Redis's access control list denied a command or a key. */
export class DeniedError extends Error {}

const DENIED = /^NOPERM|ACL failure in script|The user executing the script/;

/**
 * Turns a denial into a `DeniedError` that names the command, and returns any other error as it is.
 * For a command within a script, Redis 7.0 gives only the line, so the name comes from `source`.
 */
export function explainDenial(error: Error, source: string): Error {
  const { message } = error;
  if (!DENIED.test(message)) return error;
  const line =
    /can't run this command.*@user_script:(\d+)|@user_script:(\d+).*can't run this command/.exec(
      message,
    );
  const code = line && source.split('\n')[Number(line[1] ?? line[2]) - 1];
  const command = /redis\.call\('(\w+)'/.exec(code ?? '')?.[1];
  const problem = command ? `this Redis user may not run ${command}` : message;
  return new DeniedError(`${problem}. docs/fleets.md has the ACL that a fleet needs`, {
    cause: error,
  });
}
