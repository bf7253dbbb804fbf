// These scripts let a member spend a part of a window's budget by itself. `scripts.ts` has the rules
// for writing them.
//
// The window's hash has three measures: `traces`, `spans` and `bytes`. For each, `<measure>`
// is the sum that leavers took and `reserved-<measure>` the sum set aside for flushes. The same
// names followed by `:<member>` have each member's part.
import { script, type Script } from './connection.ts';
import { PRELUDE } from './scripts.ts';

// The arguments are the last known size and then, for each measure, the fields of `Wants`. A budget
// of 0 is no limit. `grant` gets them, with what leavers have left and what nobody has a claim to.
const CLAIM = `${PRELUDE}
local function get(field) return tonumber(redis.call('HMGET', window, field)[1]) end
local function put(field, amount)
  redis.call('HINCRBY', window, field, string.format('%d', amount - (get(field .. ':' .. me) or 0)))
  redis.call('HSET', window, field .. ':' .. me, string.format('%d', amount))
  redis.call('PEXPIRE', window, windowTtl)
end
local function claim(grant)
  local grants = {}
  for i, measure in ipairs({ 'traces', 'spans', 'bytes' }) do
    local budget, flushed, wanted, least = unpack(ARGV, 4 * i, 4 * i + 3)
    local left = budget - (get(measure) or 0)
    local reserved = get('reserved-' .. measure .. ':' .. me) or 0
    local free = left - (get('reserved-' .. measure) or 0) + reserved
    grants[i] = budget == '0' and 0 or grant(measure, left, free, flushed + 0, wanted + 0, least + 0, budget + 0)
  end
  return grants
end
`;

// A member that flushes gets at most an equal part of what leavers have left.
export const RESERVE: Script = script(`${CLAIM}
if sealed() then return {} end
local size = math.max(alive(members), tonumber(ARGV[3]))
return claim(function(measure, left, free, flushed, wanted)
  local part = math.max(1, math.floor(left / size))
  local before = get('reserved-' .. measure .. ':' .. me) or 0
  local total = math.max(before, flushed, math.min(flushed + wanted, part, free))
  put('reserved-' .. measure, total)
  return total
end)`);

// The first member to have something of a kind may send it at once, unless the previous window had
// that kind, or what has gone that way would then exceed `least`. The last argument is the kind.
export const FIRST: Script = script(`${CLAIM}
local kind = 'first:' .. ARGV[16]
local owner = redis.call('HMGET', window, kind)[1]
if owner or sealed() then return { owner == me and 1 or 0 } end
local fits = redis.call('HEXISTS', previous, 'had:' .. ARGV[16]) == 0
claim(function(measure, left, free, flushed, wanted, most)
  fits = fits and (get('early-' .. measure) or 0) + wanted <= most and flushed + wanted < free
end)
if not fits then return { 0 } end
redis.call('HSET', window, kind, me)
claim(function(measure, left, free, flushed, wanted)
  redis.call('HINCRBY', window, 'early-' .. measure, string.format('%d', wanted))
  put('reserved-' .. measure, math.max(get('reserved-' .. measure .. ':' .. me) or 0, flushed + wanted))
end)
return { 1 }`);

// A member that leaves takes an equal part of what is left. If it is the last, it takes half, the
// next that is last a third, and so on, because more may follow. One that has joined since another
// left, in this window or the last, is its replacement. It takes of an equal part only as much as the
// time that it was here for. The last argument is that time, and the one before it the window's length.
//
// It may exceed its part to keep a trace of each outcome, within half of what is free. A replacement
// may do so within a tenth, and only until leavers have taken half of the budget. A member takes the
// last place only if that is the only one and nobody stays. If Redis has forgotten this member it
// has forgotten others too, and the last known size counts.
export const LEAVE: Script = script(`${CLAIM}
local known = redis.call('ZREM', members, me) == 1
if sealed() and not get('traces:' .. me) then return {} end
local staying = alive(members)
if not known then staying = math.max(staying, ARGV[3] - 1) end
if staying == 0 then put('last', 1) end
local divisor = 1 + (staying > 0 and staying or get('last'))
local leftAt = tonumber(redis.call('HMGET', previous, 'left-at')[1]) or get('left-at')
redis.call('HSETNX', window, 'left-at', now)
local isReplacement = staying > 0 and leftAt and now - ARGV[17] >= leftAt
if isReplacement then divisor = divisor * math.max(1, ARGV[16] / math.max(1, ARGV[17])) end
return claim(function(measure, left, free, flushed, wanted, least, budget)
  local taken = get(measure .. ':' .. me)
  if taken then return taken - flushed end
  local room = free - flushed
  if staying > 0 or room > 1 then room = room - 1 end
  local part = math.floor((isReplacement and budget or left) / divisor) - flushed
  least = math.min(least, math.ceil(room / (isReplacement and 10 or 2)))
  if isReplacement and measure == 'traces' and 2 * left < budget then least = math.min(least, 1) end
  local granted = math.max(0, math.min(wanted, math.max(least, part), room))
  put('reserved-' .. measure, 0)
  put(measure, flushed + granted)
  return granted
end)`);
