import { script, type Script } from './connection.ts';

// Write each `redis.call` on a line of its own, with the command's name as a literal. A warning finds
// a denied command by its line, and a test checks the documented ACL against these names.
//
// Every script gets the same keys, which share one hash tag, and the same first arguments.
// `window` is a hash: `in:<member>` for each summary taken, `had:<kind>` for each kind of failure,
// `lease` once sealed, and `verdict` once decided. `claim-scripts.ts` adds what members spend by
// themselves. `previous` is the hash of the window before.
export const PRELUDE = `
local members, budgets, window, summaries, previous = unpack(KEYS, 1, 5)
local me, windowTtl = ARGV[1], tonumber(ARGV[2])
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
local function alive(key)
  redis.call('ZREMRANGEBYSCORE', key, '-inf', now)
  return redis.call('ZCARD', key)
end
local function sealed() return redis.call('HEXISTS', window, 'lease') == 1 end
`;

const RENEW = `
local ourBudget, memberTtl = ARGV[3], tonumber(ARGV[4])
for key, entry in pairs({ [members] = me, [budgets] = ourBudget }) do
  redis.call('ZADD', key, now + memberTtl, entry)
  if redis.call('PTTL', key) < memberTtl then
    redis.call('PEXPIRE', key, memberTtl)
  end
end
alive(budgets)
local otherBudgets = {}
for _, entry in ipairs(redis.call('ZRANGE', budgets, -8, -1)) do
  if entry ~= ourBudget then table.insert(otherBudgets, entry) end
end
`;

export const ANNOUNCE: Script = script(`${PRELUDE}${RENEW}
return { alive(members), otherBudgets }`);

// The keys after the usual five are the member lists of groups that have another budget.
export const COUNT: Script = script(`${PRELUDE}
local total = 0
for i = 6, #KEYS do total = total + alive(KEYS[i]) end
return total`);

export const RETIRE: Script = script(`${PRELUDE}
return redis.call('ZREM', members, me)`);

export const PUBLISH: Script = script(`${PRELUDE}${RENEW}
if not sealed() then
  redis.call('HSET', summaries, me, ARGV[5])
  redis.call('HSET', window, 'in:' .. me, 1)
  for i = 6, #ARGV do redis.call('HSET', window, 'had:' .. ARGV[i], 1) end
  redis.call('PEXPIRE', summaries, windowTtl)
  redis.call('PEXPIRE', window, windowTtl)
end
return { alive(members), otherBudgets, redis.call('HEXISTS', window, 'in:' .. me) }`);

// Sealing takes a majority of the members, or Redis's own clock agreeing that it is time. So one
// wrong clock, a member's or Redis's, cannot shut the others out. Whoever seals has a lease to
// decide; when that runs out another member takes over. It learns what leavers took, and what was
// set aside for members that flushed and then fell silent, as a frozen sandbox does.
export const POLL: Script = script(`${PRELUDE}
local due, leaseMillis = tonumber(ARGV[3]), tonumber(ARGV[4])
local size = alive(members)
local included, verdict, lease, traces, spans, bytes = unpack(
  redis.call('HMGET', window, 'in:' .. me, 'verdict', 'lease', 'traces', 'spans', 'bytes'))
if not included then return { 'excluded', size } end
if verdict then return { 'decided', size, verdict } end
local ours
if lease then ours = now >= tonumber(lease)
else ours = 2 * redis.call('HLEN', summaries) > size or (now >= due and now < due + windowTtl) end
if not ours then return { lease and 'deciding' or 'open', size } end
redis.call('HSET', window, 'lease', now + leaseMillis)
local taken = { traces = traces or 0, spans = spans or 0, bytes = bytes or 0 }
for _, field in ipairs(redis.call('HKEYS', window)) do
  local measure, member = string.match(field, '^reserved%-(%a+):(.+)')
  if member and redis.call('HEXISTS', window, 'in:' .. member) == 0 then
    taken[measure] = taken[measure] + redis.call('HMGET', window, field)[1]
  end
end
return { 'ours', size, taken.traces, taken.spans, taken.bytes }`);

export const READ: Script = script(`${PRELUDE}
local page = redis.call('HSCAN', summaries, ARGV[3], 'COUNT', 20)
for i = 2, #page[2], 2 do
  if #page[2][i] > tonumber(ARGV[4]) then page[2][i] = '' end
end
return page`);

// The first verdict is final, and applies only to members whose summaries it includes. That leaves
// out those that the remaining arguments name as refused, and those whose summaries Redis has
// evicted.
export const RECORD: Script = script(`${PRELUDE}
if sealed() and redis.call('HSETNX', window, 'verdict', ARGV[3]) == 1 then
  for i = 4, #ARGV do redis.call('HDEL', summaries, ARGV[i]) end
  for _, field in ipairs(redis.call('HKEYS', window)) do
    local member = string.match(field, '^in:(.+)')
    if member and redis.call('HEXISTS', summaries, member) == 0 then
      redis.call('HDEL', window, field)
    end
  end
  redis.call('UNLINK', summaries)
end
return 0`);

export const WITHDRAW: Script = script(`${PRELUDE}
if not sealed() then
  redis.call('HDEL', summaries, me)
  redis.call('HDEL', window, 'in:' .. me)
end
return 0`);
