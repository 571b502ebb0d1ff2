/** Expressions and their values as JSON text, which tells a long from a double and keeps 64 bits. */
const table = (text: string) =>
  text
    .trim()
    .split(/\n+/)
    .map((line) => line.split(" => ").map((cell) => cell.trim()));

export const CASES = table(String.raw`
  1 + 2 * 3 - 4 => 3
  2 ^ 3 ^ 2 => 512
  -two ^ 2 => 4
  1 || 0 && 0 => 0
  3 ^ 39 => 4052555153018976267
  -seven / two => -3
  -seven % two => -1
  seven / 2.0 => 3.5
  seven / 0 => null
  seven % 0 => null
  half / 0 => Infinity
  big + 1 => 9007199254740994
  big == 9007199254740992 => 0
  9223372036854775807 + two => -9223372036854775807
  -9223372036854775808 / -1 => -9223372036854775808
  word + word => "HelloHello"
  digits + 1 => 13.0
  word * 2 => null
  digits < '9' => 1
  digits < 9 => 0
  nothing + 1 => null
  null == null => null
  nothing && 0 => 0
  nothing || 1 => 1
  !nothing => null
  !-1 => 1
  numbers == [3, 1, 2] => 1
  'it\'s \u00e9\u0000; --' => "it's é\u0000; --"

  cast('3.7', 'long') => 3
  cast('9007199254740993', 'LONG') => 9007199254740993
  cast('1_000', 'LONG') => null
  cast(1e30, 'LONG') => null
  cast(half, 'STRING') => "2.5"
  concat(1e7, ' ', -0.00012, ' ', 1.5e300, ' ', 3.0, ' ', NaN) => "1.0E7 -1.2E-4 1.5E300 3.0 NaN"
  cast(numbers, 'ARRAY<STRING>') => ["3","1","2"]
  cast(seven, 'DOUBLE_ARRAY') => [7.0]
  <DOUBLE>[1, null] => [1.0,null]
  ARRAY<LONG>[] => []
  IF(nothing, 'a', 'b') => "b"
  if('TRUE', seven, two) => 7
  nvl(nothing, word) => "Hello"
  coalesce(null, missing, 4) => 4
  case_searched(0, 'a', 0, 'b') => null
  case_simple(seven, 2, 'two', 7, 'seven', 'other') => "seven"
  [isnull(nothing), notnull(nothing), istrue(nothing), isfalse(0), nottrue(nothing), notfalse(0)] => [1,0,0,1,1,0]
  [isdistinctfrom(nothing, 1), notdistinctfrom(nothing, null), notdistinctfrom(seven, 7)] => [1,1,1]
  greatest(two, nothing, seven) => 7
  least(seven, half) => 2.5
  greatest(seven, '10') => "7"

  concat(word, nothing) => null
  format('%-6s|%05d|%,d|%.2f|%x|%2$s%%', word, seven, 1234567, 1.005, -1) => "Hello |00007|1,234,567|1.01|ffffffffffffffff|7%"
  format('%s %d', nothing, nothing) => "null null"
  [like(word, 'H_l%'), like('5%', '5!%', '!'), like('55', '5!%', '!')] => [1,1,0]
  regexp_extract(word, '(?<first>l+)(x)?', 1) => "ll"
  regexp_extract(word, '(l+)(x)?', 2) => null
  regexp_extract(word, '\d') => null
  regexp_like(word, '(?i)^hel') => 1
  regexp_replace(word, '(l)', '\\$$1') => "He$l$lo"
  [contains_string(word, 'hel'), icontains_string(word, 'hel')] => [0,1]
  replace(word, 'l', 'L') => "HeLLo"
  [substring(word, 1, 2), substring(word, 3, -1), substring(word, 5, 1), substring(word, 0, big)] => ["el","lo",null,"Hello"]
  [left(word, 2), right(word, big), left(word, -1), left(word, nothing)] => ["He","Hello",null,null]
  [strlen('größe'), strpos(word, 'l'), strpos(word, 'l', 3), strpos(word, 'x')] => [5,2,3,-1]
  [trim(' a '), ltrim('xax', 'x'), rtrim('xax', 'x'), lower(word), upper('ß'), reverse(word)] => ["a","ax","xa","hello","SS","olleH"]
  [repeat('ab', two), repeat(word, big), lpad(digits, 5, 'ab'), rpad(word, 2, '*'), lpad(word, 9, '')] => ["abab",null,"aba12","He","Hello"]
  [parse_long(digits), parse_long('0xFF', 16), parse_long('-101', 2), parse_long('2', 2), parse_long('')] => [12,255,-5,null,null]
  [decode_base64_utf8('aGk='), decode_base64_utf8('aGk'), decode_base64_utf8('!!!!')] => ["hi","hi",null]
  [ipv4_parse('192.168.0.1'), ipv4_parse('1.2.3.256'), ipv4_parse(big)] => [3232235521,null,null]
  ipv4_stringify(3232235521) => "192.168.0.1"
  [ipv4_match('10.1.2.3', '10.0.0.0/8'), ipv4_match('11.1.2.3', '10.0.0.0/8'), ipv4_match(word, '0.0.0.0/0')] => [1,0,0]

  [abs(-seven), div(half, 1), max(two, seven), min(two, nothing), round(big), round(15, -1)] => [7,2,7,null,9007199254740993,20]
  [ceil(half), floor(half), round(-half), round(1.005, two), rint(half), signum(-seven)] => [3.0,2.0,-3.0,1.01,2.0,-1.0]
  [sqrt(-two), log(0), log10(-1), acos(two), asin(two), sin(Infinity)] => [NaN,-Infinity,NaN,NaN,NaN,NaN]
  [cos(0), cosh(0), sinh(0), tan(0), tanh(0), atan(0), atan2(0, 1), cot(0)] => [1.0,1.0,0.0,0.0,0.0,0.0,0.0,Infinity]
  [cbrt(8), exp(0), pow(two, 3), hypot(3, 4), scalb(3, two), copysign(two, -1), remainder(seven, two)] => [2.0,1.0,8.0,5.0,12.0,-2.0,-1.0]
  [expm1(1e-20), log1p(1e-20), nextup(1), nextafter(1, 0)] => [1e-20,1e-20,1.0000000000000002,0.9999999999999999]
  [todegrees(pi()), toradians(180)] => [180.0,3.141592653589793]
  safe_divide(half, 0) => null
  [bitwiseAnd(seven, 2), bitwiseOr(4, 1), bitwiseXor(seven, 1), bitwiseComplement(seven)] => [2,5,6,-8]
  [bitwiseShiftLeft(1, 63), bitwiseShiftLeft(-1, 65), bitwiseShiftRight(-8, 1)] => [-9223372036854775808,-2,-4]

  [timestamp('1970-01-02'), unix_timestamp('1970-01-01T01:00:00+01:00'), timestamp(word)] => [86400000,0,null]
  [timestamp_parse('1970-01-01 09:00', null, 'Asia/Tokyo'), timestamp_parse('1970-01-01T00:00Z', null, 'Asia/Tokyo')] => [0,0]
  timestamp_parse('02.01.1970', 'dd.MM.yyyy') => 86400000
  timestamp_format(seven, null, 'Asia/Kolkata') => "1970-01-01T05:30:00.007+05:30"
  timestamp_floor(seven, 'P1D', '1970-01-01T06:00:00Z') => -64800000
  timestamp_floor(big, 'P1M') => null
  [timestamp_ceil(0, 'P1M'), timestamp_ceil(seven, 'P1M'), timestamp_ceil(seven, 'PT1S')] => [0,2678400000,1000]
  timestamp_format(timestamp_ceil(timestamp('2024-10-27T12'), 'P1D', null, 'Europe/Berlin')) => "2024-10-27T23:00:00.000Z"
  timestamp_format(timestamp_shift(timestamp('2024-03-30T12'), 'P1D', 1, 'Europe/Berlin')) => "2024-03-31T11:00:00.000Z"
  timestamp_format(timestamp_shift(timestamp('2024-03-31'), 'P1MT1H', -1)) => "2024-02-28T23:00:00.000Z"
  timestamp_shift(0, 'P1Y', big) => null
  [timestamp_extract(61007, 'millisecond'), timestamp_extract(0, 'DOW'), timestamp_extract(0, 'HOUR', '-08:00')] => [7,4,16]

  array(seven, two) => [7,2]
  [array_length(numbers), array_offset(numbers, 0), array_ordinal(numbers, 3), array_offset(numbers, -1)] => [3,3,2,null]
  [array_offset_of(numbers, 1), array_ordinal_of(numbers, two), array_offset_of(numbers, 9)] => [1,3,null]
  [array_contains(numbers, [1, 2]), array_contains(numbers, [1, 9]), array_overlap(numbers, [1, 9])] => [1,0,1]
  [array_contains(['a', null], null), array_contains(nothing, 1), scalar_in_array(word, ['Hello'])] => [1,null,1]
  array_prepend(0, array_append(array_concat(numbers, [4]), null)) => [0,3,1,2,4,null]
  array_append(nothing, 1) => null
  array_set_add(array_set_add_all(numbers, [1, null]), 2) => [null,1,2,3]
  array_slice(numbers, 1) => [1,2]
  array_slice(numbers, 2, 4) => [2,null]
  array_slice(numbers, 4) => null
  array_to_string(['a', null], word) => "aHellonull"
  string_to_array('a, b,,c,,', ', ?') => ["a","b","","c"]
  mv_to_array(word) => ["Hello"]

  map(x -> x * two, numbers) => [6,2,4]
  map(x -> x + array_length(filter(x -> x > 1, numbers)), numbers) => [5,3,4]
  cartesian_map((x, y) -> concat(x, y), ['a', 'b'], [1, 2]) => ["a1","a2","b1","b2"]
  fold((x, sum) -> sum + x * half, numbers, 0) => 15.0
  fold((x, sum) -> sum + x, [], seven) => 7
  cartesian_fold((x, y, sum) -> sum + x * y, numbers, [1, 10], 0) => 66
  [any(x -> x > two, numbers), all(x -> x > two, numbers), all(x -> x > 0, numbers)] => [1,0,1]

  json_value(nested, '$.a[-1].b') => 2
  json_value(nested, '$[\'x.y\']', 'DOUBLE') => 1.5
  json_value(nested, '$.a[0]') => null
  json_query(nested, '$.a[0]') => {"b":1}
  json_query_array(nested, '$.a[0]') => [{"b":1}]
  json_keys(nested, '$') => ["a","x.y"]
  json_object(word, big, 'list', numbers) => {"Hello":9007199254740993,"list":[3,1,2]}
  to_json_string(parse_json('{ "a": 1 }')) => "{\"a\":1}"
  try_parse_json(word) => null

  bloom_filter_add(1, bloom_filter(10)) => "BAAAAAgAAAAAAAQAAAAgAAAAAAAAAAAEAAAAAAAAAAAAAAAAAAACAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA"
  [bloom_filter_test(word, bloom_filter_add(word, bloom_filter(99))), bloom_filter_test(word, bloom_filter(9))] => [1,0]
  [bloom_filter_test(word, word), bloom_filter_test(word, nothing), bloom_filter_test(word, left(word, 4))] => [null,null,null]
  bloom_filter_add(word, word) => null
`);
