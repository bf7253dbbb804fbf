// The Lua of release 0.1.0. Never edit it: a test compares its digests with the recorded ones.

const PRELUDE = `
local members, terms, window, summaries = KEYS[1], KEYS[2], KEYS[3], KEYS[4]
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
local ourTerms, memberTtl = ARGV[3], tonumber(ARGV[4])
for key, entry in pairs({ [members] = me, [terms] = ourTerms }) do
  redis.call('ZADD', key, now + memberTtl, entry)
  if redis.call('PTTL', key) < memberTtl then redis.call('PEXPIRE', key, memberTtl) end
end
alive(terms)
local otherTerms = ''
for _, entry in ipairs(redis.call('ZRANGE', terms, 0, 1)) do
  if entry ~= ourTerms then otherTerms = entry end
end
`;

export const ANNOUNCE = `${PRELUDE}${RENEW}
return { alive(members), otherTerms }`;

export const PUBLISH = `${PRELUDE}${RENEW}
if not sealed() then
  redis.call('HSET', summaries, me, ARGV[5])
  redis.call('HSET', window, 'in:' .. me, 1)
  redis.call('PEXPIRE', summaries, windowTtl)
  redis.call('PEXPIRE', window, windowTtl)
end
return { alive(members), otherTerms, redis.call('HEXISTS', window, 'in:' .. me) }`;

export const POLL = `${PRELUDE}
local due, leaseMillis = tonumber(ARGV[3]), tonumber(ARGV[4])
local size = alive(members)
local included, verdict, lease, spent = unpack(redis.call('HMGET', window, 'in:' .. me, 'verdict', 'lease', 'spent'))
if not included then return { 'excluded', size, '' } end
if verdict then return { 'decided', size, verdict } end
local ours
if lease then ours = now >= tonumber(lease)
else ours = 2 * redis.call('HLEN', summaries) > size or (now >= due and now < due + windowTtl) end
if not ours then return { lease and 'deciding' or 'open', size, '' } end
redis.call('HSET', window, 'lease', now + leaseMillis)
return { 'ours', size, spent or '0' }`;

export const READ = `${PRELUDE}
local page = redis.call('HSCAN', summaries, ARGV[3], 'COUNT', 20)
for i = 2, #page[2], 2 do
  if #page[2][i] > tonumber(ARGV[4]) then page[2][i] = '' end
end
return page`;

export const RECORD = `${PRELUDE}
if sealed() and redis.call('HSETNX', window, 'verdict', ARGV[3]) == 1 then
  for i = 4, #ARGV do redis.call('HDEL', summaries, ARGV[i]) end
  for _, field in ipairs(redis.call('HKEYS', window)) do
    local member = string.match(field, '^in:(.+)')
    if member and redis.call('HEXISTS', summaries, member) == 0 then redis.call('HDEL', window, field) end
  end
  redis.call('UNLINK', summaries)
end
return 0`;

export const WITHDRAW = `${PRELUDE}
if not sealed() then
  redis.call('HDEL', summaries, me)
  redis.call('HDEL', window, 'in:' .. me)
end
return 0`;

export const LEAVE = `${PRELUDE}
local budget, flushed, wanted = tonumber(ARGV[3]), tonumber(ARGV[4]), tonumber(ARGV[5])
local known = redis.call('ZREM', members, me) == 1
local taken, spent = unpack(redis.call('HMGET', window, 'spent:' .. me, 'spent'))
if taken then return taken - flushed end
if sealed() then return -1 end
local staying, left = alive(members), budget - (spent or 0)
if not known then staying = math.max(staying, ARGV[6] - 1) end
local part = math.min(math.max(1, math.floor(left / (staying + 1))), left - math.min(staying, 1))
local granted = math.max(0, math.min(wanted, part - flushed))
redis.call('HSET', window, 'spent:' .. me, flushed + granted)
redis.call('HINCRBY', window, 'spent', flushed + granted)
redis.call('PEXPIRE', window, windowTtl)
return granted`;
