// These scripts let a member spend a part of a window's budget by itself. `scripts.ts` has the rules
// for writing them.
//
// The window's hash has three measures: `spent` for places, `spans` and `bytes`. For each, `<measure>`
// is the sum that leavers took and `reserved-<measure>` the sum set aside for flushes. The same
// names followed by `:<member>` have each member's part.
import { script, type Script } from './connection.ts';
import { PRELUDE } from './scripts.ts';

// The arguments are the last known size and then, for each measure, the fields of a `Claim`. A budget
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
  for i, measure in ipairs({ 'spent', 'spans', 'bytes' }) do
    local budget, flushed, wanted, least = unpack(ARGV, 4 * i, 4 * i + 3)
    local left = budget - (get(measure) or 0)
    local reserved = get('reserved-' .. measure .. ':' .. me) or 0
    local free = left - (get('reserved-' .. measure) or 0) + reserved
    grants[i] = budget == '0' and 0 or grant(measure, left, free, flushed + 0, wanted + 0, least + 0)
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

// A member that leaves takes an equal part of what is left. If it is the last, it takes half, the
// next that is last a third, and so on, because more may follow. It may exceed its part to count all
// of its strata, but it takes the last place only if that is the only one and nobody stays.
// If Redis has forgotten this member it has forgotten others too, and the last known size counts.
export const LEAVE: Script = script(`${CLAIM}
local known = redis.call('ZREM', members, me) == 1
if sealed() and not get('spent:' .. me) then return {} end
local staying = alive(members)
if not known then staying = math.max(staying, ARGV[3] - 1) end
if staying == 0 then put('last', 1) end
local divisor = 1 + (staying > 0 and staying or get('last'))
return claim(function(measure, left, free, flushed, wanted, least)
  local taken = get(measure .. ':' .. me)
  if taken then return taken - flushed end
  local room = free - flushed
  if staying > 0 or room > 1 then room = room - 1 end
  if measure ~= 'spent' then least = math.min(least, math.ceil(room / 2)) end
  local part = math.max(least, math.floor(left / divisor) - flushed)
  local granted = math.max(0, math.min(wanted, part, room))
  put('reserved-' .. measure, 0)
  put(measure, flushed + granted)
  return granted
end)`);
