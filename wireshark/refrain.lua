-- A Wireshark dissector for Refrain's frames, as docs/protocol.md and docs/link.md define them.
-- Copy it to ~/.local/lib/wireshark/plugins/, or run: tshark -X lua_script:refrain.lua -r wan.pcap

local VERSION = 1
local DATAGRAM_VERSION = 2
local HEADER_BYTES = 8
local MAC_BYTES = 8
local SEAL_BYTES = { [false] = 4, [true] = 8 }
local DEFAULT_ETHERTYPE = 0x88B5

local TYPES = { [0] = "control", "repeat", "parts", "sync" }
local CODECS = { [0] = "none", "zstd", "deflate", "lzw" }
local ROLES = { [0] = "compressor", "decompressor", "bridge" }
local DIGESTS = { [0] = "md5", "sha256" }
local CODINGS = { [0] = "raw", "packed", "sync", "note" }
local NOTES = { [0] = "claims", "lane_probe", "rate", "control_frame", "late_claims" }
local MESSAGES = {
  [0] = "probe", "status", "reset", "reject", "repair", "confirm", "blacklist", "model_piece", "goodbye",
}

local refrain = Proto("refrain", "Refrain")
refrain.prefs.ethertype = Pref.uint("EtherType", DEFAULT_ETHERTYPE, "What the boxes were given as --ethertype, in decimal")

local malformed = ProtoExpert.new("refrain.malformed", "Malformed frame", expert.group.MALFORMED, expert.severity.ERROR)
local unknown = ProtoExpert.new("refrain.unknown", "Unknown to this dissector", expert.group.UNDECODED, expert.severity.WARN)
refrain.experts = { malformed, unknown }

-- Each field is filtered on as refrain.NAME.
local fields = {}
local function define(name, kind, label, ...)
  fields[name] = ProtoField[kind]("refrain." .. name, label, ...)
end

define("version", "uint8", "Version", base.DEC, nil, 0xF0)
define("type", "uint8", "Type", base.DEC, TYPES, 0x0F)
define("keyed", "bool", "Keyed", 8, nil, 0x80)
define("renew", "bool", "Renew", 8, nil, 0x20)
define("has_trailer", "bool", "Has a trailer", 8, nil, 0x10)
define("model_slot", "uint8", "Model slot", base.DEC, nil, 0x0C)
define("codec", "uint8", "Codec", base.DEC, CODECS, 0x03)
define("length", "uint16", "Length")
define("check", "uint32", "Check", base.HEX)
define("mac", "bytes", "Message authentication code")

define("headers_length", "uint16", "Length of the original headers")
define("headers", "bytes", "Original headers")
define("src", "string", "Original source")
define("dst", "string", "Original destination")
define("port", "uint16", "Original port")
define("trailer_length", "uint16", "Length of the original trailer")
define("trailer", "bytes", "Original trailer")
define("count", "uint16", "Count")
define("own_tag", "uint16", "Own tag", base.HEX)
define("name", "uint32", "Payload name", base.HEX)
define("fingerprint_rest", "bytes", "Rest of the fingerprint")
define("gap", "uint16", "Literal bytes before")
define("run_length", "uint16", "Run length")
define("offset", "uint16", "Offset in the stored payload")
define("data", "bytes", "Data")

define("message", "uint8", "Message", base.DEC, MESSAGES)
define("role", "uint8", "Sender's role", base.DEC, ROLES)
define("instance", "uint32", "Instance", base.HEX)
define("session", "uint64", "Session", base.HEX)
define("counter", "uint32", "Counter")
define("nonce", "uint64", "Nonce", base.HEX)
define("echo", "uint64", "Echo", base.HEX)
define("challenge", "uint64", "Challenge", base.HEX)
define("capacity", "uint64", "Dictionary size")
define("identity", "uint64", "Dictionary identity", base.HEX)
define("round_trip", "uint32", "Round trip in microseconds")
define("storing", "bool", "Storing", 8, nil, 0x01)
define("cautious", "bool", "Cautious", 8, nil, 0x02)
define("unverified", "uint16", "Payloads to confirm")
define("payloads", "uint32", "Payloads received")
define("model_serial", "uint16", "Model serial")
define("model_pieces", "uint64", "Model pieces held", base.HEX)
define("capabilities", "uint32", "Capabilities", base.HEX)
define("refused", "bool", "Settings refused")
define("keep", "bool", "Keep the dictionary")
define("any_protocol", "bool", "Any protocol")
define("min_payload", "uint16", "Least payload")
define("digest", "uint8", "Fingerprint", base.DEC, DIGESTS)
define("admit_after", "uint8", "Admit after")
define("instruction", "uint64", "Filter instruction", base.HEX)
define("piece", "uint8", "Piece index")
define("pieces", "uint8", "Piece count")
define("compressed", "bool", "Compressed")
define("data_length", "uint16", "Length of the data")
define("forward", "bool", "From the compressor")

define("has_ack", "bool", "Has an acknowledgement", 8, nil, 0x01)
define("has_segment", "bool", "Has a segment", 8, nil, 0x02)
define("ack_soon", "bool", "Wants an acknowledgement soon", 8, nil, 0x04)
define("datagram", "uint16", "Datagram number")
define("padding", "uint8", "Padding's length", base.DEC, nil, 0x3F)
define("floor", "uint16", "Sender's floor")
define("seal", "bytes", "Seal")
define("ack_largest", "uint16", "Largest datagram")
define("ack_arrival", "uint32", "Its arrival in microseconds")
define("ack_delay", "uint16", "Delay in units of 32 microseconds")
define("ack_undecided", "uint16", "Undecided datagrams")
define("ack_received", "uint16", "Datagrams received")
define("ack_floor", "uint16", "Receiver's floor")
define("ack_ranges", "uint8", "Ranges", base.DEC, nil, 0x7F)
define("ack_start", "uint16", "Start of the ranges")
define("ack_missing", "uint16", "Segments missing")
define("ack_arrived", "uint16", "Segments arrived")
define("segment", "uint16", "Segment number")
define("continues", "bool", "Continues a bundle", 8, nil, 0x01)
define("begins", "bool", "Begins a bundle", 8, nil, 0x02)
define("unfinished", "bool", "Unfinished", 8, nil, 0x04)
define("resent", "bool", "Resent", 8, nil, 0x80)
define("protected", "bool", "Protected", 8, nil, 0x08)
define("timely", "bool", "Timely", 8, nil, 0x10)
define("symbol", "uint16", "Symbol number")
define("fec_timely", "bool", "Timely", 8, nil, 0x80)
define("fec_symbols", "uint8", "Symbols covered")
define("fec_first", "uint16", "First symbol")
define("continued_length", "uint16", "Length of the continued part")
define("continued", "bytes", "Continued part")
define("coding", "uint8", "Coding", base.DEC, CODINGS, 0x18)
define("note", "uint8", "Note", base.DEC, NOTES, 0x07)
define("frames", "uint8", "Frames")
refrain.fields = fields

-- Reads fields one after another, and adds them to a tree. Passing the end raises OVERRUN.
local OVERRUN = {}
local Cursor = {}
Cursor.__index = Cursor

function Cursor.over(tvb, tree, from, to)
  return setmetatable({ tvb = tvb, tree = tree, at = from, to = to }, Cursor)
end

function Cursor:take(length)
  if self.at + length > self.to then error(OVERRUN) end
  self.at = self.at + length
  return self.tvb(self.at - length, length)
end

function Cursor:field(name, length)
  if length == 0 then return nil end
  local range = self:take(length)
  self.tree:add(fields[name], range)
  return range
end

-- One byte if below 128, or else two with the top bit set. Returns the value and where it was.
function Cursor:number()
  local from = self.at
  local value = self:take(1):uint()
  if value >= 0x80 then value = (value - 0x80) * 256 + self:take(1):uint() end
  return value, self.tvb(from, self.at - from)
end

function Cursor:number_field(name)
  local value, range = self:number()
  self.tree:add(fields[name], range, value)
  return value
end

function Cursor:counted(name, length)
  for _ = 1, self:field("count", 1):uint() do self:field(name, length) end
end

function Cursor:rest(name)
  self:field(name, self.to - self.at)
end

local read_message = {}

function read_message.probe(body)
  body:field("nonce", 8)
  body:field("capacity", 8)
  body:field("round_trip", 4)
  body.tree:add(fields.cautious, body:field("storing", 1))
  body:field("unverified", 2)
end

function read_message.status(body)
  body:field("echo", 8)
  body:field("challenge", 8)
  body:field("capacity", 8)
  body:field("identity", 8)
  body:field("payloads", 4)
  body:field("model_serial", 2)
  body:field("model_pieces", 8)
  body:field("capabilities", 4)
  body:field("refused", 1)
end

function read_message.reset(body)
  body:field("nonce", 8)
  body:field("challenge", 8)
  body:field("keep", 1)
  body:field("capabilities", 4)
  body:field("any_protocol", 1)
  body:field("min_payload", 2)
  body:field("digest", 1)
  body:field("admit_after", 1)
  body:counted("instruction", 8)
end

function read_message.reject(body) body:counted("name", 4) end
read_message.confirm = read_message.reject

function read_message.repair(body)
  body:field("name", 4)
  local place = body:take(1)
  body.tree:add(fields.piece, place, place:bitfield(0, 4))
  body.tree:add(fields.pieces, place, place:bitfield(4, 4))
  body:field("compressed", 1)
  body:field("data", body:field("data_length", 2):uint())
end

function read_message.blacklist(body) body:field("name", 4) end

function read_message.model_piece(body)
  body:field("model_serial", 2)
  body:field("piece", 1)
  body:field("pieces", 1)
  body:field("data", body:field("data_length", 2):uint())
end

function read_message.goodbye(body) body:field("forward", 1) end

local function read_control(body)
  local message = MESSAGES[body:field("message", 1):uint()]
  body:field("role", 1)
  body:field("instance", 4)
  body:field("session", 8)
  body:field("counter", 4)
  if not message then
    body.tree:add_proto_expert_info(unknown)
    return "unknown message"
  end
  read_message[message](body)
  return message
end

-- Wireshark's own dissectors would call headers without a payload malformed, so only the ends are picked out.
local function read_ends(headers, tree, pinfo)
  local ethertype = headers:len() >= 2 and headers(0, 2):uint()
  local source, destination, protocol, transport
  if ethertype == 0x0800 and headers:len() >= 22 then
    source, destination = headers(14, 4):ipv4(), headers(18, 4):ipv4()
    protocol, transport = headers(11, 1):uint(), 2 + 4 * headers(2, 1):bitfield(4, 4)
  elseif ethertype == 0x86DD and headers:len() >= 42 then
    source, destination = headers(10, 16):ipv6(), headers(26, 16):ipv6()
    protocol, transport = headers(8, 1):uint(), 42
  else
    return ""
  end
  tree:add(fields.src, headers, tostring(source))
  tree:add(fields.dst, headers, tostring(destination))
  pinfo.src, pinfo.dst = source, destination
  if (protocol ~= 6 and protocol ~= 17) or headers:len() < transport + 4 then return "" end
  local from, to = headers(transport, 2), headers(transport + 2, 2)
  tree:add(fields.port, from)
  tree:add(fields.port, to)
  return string.format(" %s %d > %d", protocol == 6 and "TCP" or "UDP", from:uint(), to:uint())
end

local function read_count(body)
  local count = body:number_field("count")
  if count > 0 then body:field("own_tag", 2) end
  return count
end

local read_payload = {}

read_payload["repeat"] = function(body)
  body:field("name", 4)
  body:rest("fingerprint_rest")
end

function read_payload.parts(body)
  local frame = body.tree
  for run = 1, read_count(body) do
    body.tree = frame:add("Run " .. run)
    local gap_and_flag, gap_range = body:number()
    body.tree:add(fields.gap, gap_range, math.floor(gap_and_flag / 2))
    if gap_and_flag % 2 == 1 then
      -- In step with the run before: the same payload, and an offset that follows from the gap.
      body:number_field("run_length")
    else
      local length_and_flag, range = body:number()
      body.tree:add(fields.run_length, range, math.floor(length_and_flag / 2))
      body:number_field("offset")
      if length_and_flag % 2 == 0 then body:field("name", 4) end
    end
  end
  body.tree = frame
  body:rest("data")
end

function read_payload.sync(body)
  for _ = 1, read_count(body) do body:field("name", 4) end
  body:rest("data")
end

local function read_encoded(body, kind, flags, pinfo)
  local headers = body:field("headers", body:number_field("headers_length"))
  local ends = headers and read_ends(headers, body.tree, pinfo) or ""
  if flags:bitfield(3, 1) == 1 then body:field("trailer", body:number_field("trailer_length")) end
  read_payload[kind](body)
  return kind .. ends
end

local function has_bit(range, bit)
  return range:bitfield(7 - bit, 1) == 1
end

local function read_ack(body)
  body:field("ack_largest", 2)
  body:field("ack_arrival", 4)
  body:number_field("ack_delay")
  body:number_field("ack_undecided")
  body:field("ack_received", 2)
  body:field("ack_floor", 2)
  local ranges = body:field("ack_ranges", 1)
  if has_bit(ranges, 7) then body:field("ack_start", 2) end
  for _ = 1, ranges:bitfield(1, 7) do
    body:number_field("ack_missing")
    body:number_field("ack_arrived")
  end
end

-- Header records refer to earlier datagrams, so only a bundle's first bytes are read. `refrain inspect` reads the rest.
local function read_bundle_start(body)
  local lead = body:field("coding", 1)
  local count = lead:bitfield(5, 3)
  local summary
  if CODINGS[lead:bitfield(3, 2)] == "note" then
    body.tree:add(fields.note, lead)
    summary = "note " .. (NOTES[count] or "of an unknown kind")
  else
    local range = count == 0 and body:take(1) or lead
    if count == 0 then count = range:uint() end
    body.tree:add(fields.frames, range, count)
    summary = count .. (count == 1 and " frame" or " frames")
  end
  body:rest("data")
  return summary
end

local function read_segment(body)
  local summary = "segment " .. body:field("segment", 2):uint()
  local flags = body:field("continues", 1)
  for _, name in ipairs({ "begins", "unfinished", "protected", "timely", "resent" }) do body.tree:add(fields[name], flags) end
  local continues, begins = has_bit(flags, 0), has_bit(flags, 1)
  if has_bit(flags, 7) then summary = summary .. " again" end
  if has_bit(flags, 3) then body:field("symbol", 2) end
  if not begins then
    body:rest(continues and "continued" or "data")
    return continues and summary or "size_probe"
  end
  if continues then body:field("continued", body:field("continued_length", 2):uint()) end
  return summary .. " begins " .. read_bundle_start(body)
end

local function read_fec(body)
  local lead = body:field("fec_timely", 1)
  local count = lead:bitfield(1, 7) + 1
  body.tree:add(fields.fec_symbols, lead, count)
  local first = body:field("fec_first", 2):uint()
  body:rest("data")
  return string.format("fec over %d from symbol %d", count, first)
end

-- No datagram says whether its seal is keyed. Control frames do, and the length of a ping or a bare ack shows it.
local keyed_so_far, keyed_at
function refrain.init()
  keyed_so_far, keyed_at = false, {}
end

local function read_datagram(tvb, pinfo, tree)
  if tvb:len() < tvb:reported_len() then error(OVERRUN) end
  local body = Cursor.over(tvb, tree, 0, tvb:len() - SEAL_BYTES[false])
  local flags = body:field("version", 1)
  for _, name in ipairs({ "has_ack", "has_segment", "ack_soon" }) do tree:add(fields[name], flags) end
  body:field("datagram", 2)
  local more = has_bit(flags, 3) and body:field("padding", 1)
  local padding = more and more:bitfield(2, 6) or 0
  if more and has_bit(more, 6) then body:field("floor", 2) end
  if has_bit(flags, 0) then read_ack(body) end
  local read_body = (has_bit(flags, 1) and read_segment) or (more and has_bit(more, 7) and read_fec)
  if not read_body then
    local seal_bytes = tvb:len() - body.at - padding
    if seal_bytes ~= SEAL_BYTES[false] and seal_bytes ~= SEAL_BYTES[true] then error(OVERRUN) end
    if not pinfo.visited then keyed_so_far = seal_bytes == SEAL_BYTES[true] end
  end
  if keyed_at[pinfo.number] == nil then keyed_at[pinfo.number] = keyed_so_far end
  local seal_at = tvb:len() - SEAL_BYTES[keyed_at[pinfo.number]]
  body.to = seal_at - padding
  local summary = read_body and read_body(body) or (has_bit(flags, 2) and "ping" or "ack")
  Cursor.over(tvb, tree, seal_at, tvb:len()):rest("seal")
  return summary
end

local function read_frame(tvb, pinfo, tree)
  if tvb:len() > 0 and tvb(0, 1):bitfield(0, 4) == DATAGRAM_VERSION then return read_datagram(tvb, pinfo, tree) end
  local header = Cursor.over(tvb, tree, 0, tvb:len())
  local first = header:field("version", 1)
  tree:add(fields.type, first)
  local kind = TYPES[first:bitfield(4, 4)]
  if first:bitfield(0, 4) ~= VERSION or not kind then
    tree:add_proto_expert_info(unknown)
    return "unknown version or type"
  end
  local flags = header:field("keyed", 1)
  if not pinfo.visited then keyed_so_far = has_bit(flags, 7) end
  if kind ~= "control" then
    for _, name in ipairs({ "renew", "has_trailer", "model_slot", "codec" }) do tree:add(fields[name], flags) end
  end
  local length = header:field("length", 2):uint()
  header:field("check", 4)
  local mac_bytes = flags:bitfield(0, 1) * MAC_BYTES
  local body = Cursor.over(tvb, tree, HEADER_BYTES, math.min(length - mac_bytes, tvb:len()))
  local summary = kind == "control" and read_control(body) or read_encoded(body, kind, flags, pinfo)
  if length > tvb:len() then error(OVERRUN) end
  Cursor.over(tvb, tree, length - mac_bytes, length):rest("mac")
  return summary
end

function refrain.dissector(tvb, pinfo, root)
  pinfo.cols.protocol = "Refrain"
  local tree = root:add(refrain, tvb())
  local whole, summary = pcall(read_frame, tvb, pinfo, tree)
  if not whole then
    if summary ~= OVERRUN then error(summary, 0) end
    summary = tvb:len() < tvb:reported_len() and "cut by the snap length" or "malformed"
    if summary == "malformed" then tree:add_proto_expert_info(malformed) end
  end
  pinfo.cols.info = summary
  tree:append_text(", " .. summary)
  return tvb:len()
end

local ethertypes = DissectorTable.get("ethertype")
local registered = DEFAULT_ETHERTYPE
ethertypes:add(registered, refrain)

function refrain.prefs_changed()
  ethertypes:remove(registered, refrain)
  registered = refrain.prefs.ethertype
  ethertypes:add(registered, refrain)
end
