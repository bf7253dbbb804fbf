import { script, type Script } from './connection.ts';

// Adds a member's news to two streams, and reads on in both. `scripts.ts` has the rules for writing it.
//
// `notices` has pins and partial traces. `winners` is kept for longer, because a member that starts
// late needs those too. Each entry is one JSON text, and running this twice only repeats entries.
//
// An admission becomes a pin unless its trace has been announced in this window, or its stratum has
// already had enough better keys. A window's `announced` set holds both: the IDs, and for each
// admission its stratum, key and ID, which sort as text.
export const EXCHANGE: Script = script(`
local notices, winners = KEYS[1], KEYS[2]
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
local function add(stream, keepMillis, text)
  if text == '' then return end
  redis.call('XADD', stream, 'MINID', string.format('%d', math.max(0, now - keepMillis)), '*', 'n', text)
  redis.call('PEXPIRE', stream, keepMillis)
end
local function read(stream, cursor)
  local texts = {}
  for i, entry in ipairs(redis.call('XRANGE', stream, '(' .. cursor, '+', 'COUNT', ARGV[1])) do
    texts[i] = { entry[1], entry[2][2] }
  end
  return texts
end

for index, window in ipairs(cjson.decode(ARGV[8])) do
  local announced, pinMillis, ids = KEYS[2 + index], window[1], {}
  for _, stratum in ipairs(window[2]) do
    local prefix, places = stratum[1], stratum[2]
    for i = 3, #stratum, 2 do
      local key, id = prefix .. stratum[i], stratum[i + 1]
      if redis.call('ZLEXCOUNT', announced, '[' .. prefix, '(' .. key) >= places then break end
      if redis.call('ZADD', announced, 0, id) == 1 then
        redis.call('ZADD', announced, 0, key .. id)
        table.insert(ids, id)
      end
    end
  end
  if #ids > 0 then
    redis.call('PEXPIRE', announced, pinMillis)
    add(notices, ARGV[4], cjson.encode({ pins = { { millis = pinMillis, ids = ids } } }))
  end
end
add(notices, ARGV[4], ARGV[6])
add(winners, ARGV[5], ARGV[7])
return { now, read(notices, ARGV[2]), read(winners, ARGV[3]) }`);
