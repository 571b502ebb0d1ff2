/** Invented records, as other implementations write them: fastavro, Google's protobuf for Python, protoc and pyarrow. */
const bytes = (base64: string) => Buffer.from(base64, "base64");

export const avroSchema = {
  type: "record",
  name: "Order",
  namespace: "shop",
  fields: [
    { name: "t", type: { type: "long", logicalType: "timestamp-millis" } },
    { name: "id", type: "long" },
    { name: "price", type: { type: "bytes", logicalType: "decimal", precision: 20, scale: 2 } },
    { name: "weight", type: "float" },
    { name: "note", type: ["null", "string", "int"] },
    { name: "tag", type: "bytes" },
    { name: "state", type: { type: "enum", name: "State", symbols: ["NEW", "PAID"] } },
    { name: "parent", type: ["null", "Order"] },
  ],
};

export const protoText = `
syntax = "proto3";
package shop;
import "google/protobuf/timestamp.proto";
message Other { string x = 1; }
message Order {
  enum State { NEW = 0; PAID = 1; }
  message Line { sint64 item_id = 1; float weight = 2; }
  google.protobuf.Timestamp placed_at = 1;
  int64 order_id = 2;
  uint64 big = 3;
  State state = 4;
  repeated Line lines = 5;
  map<string, int64> counts = 6;
  double total = 7;
  bytes tag = 8;
}
`;

export const avroRecord = bytes(`
  gJD89L5j/v//////////ARL/VKtWcxTg9YPNzIw/AgTDqQRoaQIA`);

export const avroOrders = bytes(`
  T2JqAQQUYXZyby5jb2RlYwhudWxsFmF2cm8uc2NoZW1htAh7InR5cGUiOiAicmVjb3JkIiwgIm5hbWUiOiAiT3JkZXIiLCAibmFtZXNwYWNlIjogIn
  Nob3AiLCAiZmllbGRzIjogW3sibmFtZSI6ICJ0IiwgInR5cGUiOiB7InR5cGUiOiAibG9uZyIsICJsb2dpY2FsVHlwZSI6ICJ0aW1lc3RhbXAtbWls
  bGlzIn19LCB7Im5hbWUiOiAiaWQiLCAidHlwZSI6ICJsb25nIn0sIHsibmFtZSI6ICJwcmljZSIsICJ0eXBlIjogeyJ0eXBlIjogImJ5dGVzIiwgIm
  xvZ2ljYWxUeXBlIjogImRlY2ltYWwiLCAicHJlY2lzaW9uIjogMjAsICJzY2FsZSI6IDJ9fSwgeyJuYW1lIjogIndlaWdodCIsICJ0eXBlIjogImZs
  b2F0In0sIHsibmFtZSI6ICJub3RlIiwgInR5cGUiOiBbIm51bGwiLCAic3RyaW5nIiwgImludCJdfSwgeyJuYW1lIjogInRhZyIsICJ0eXBlIjogIm
  J5dGVzIn0sIHsibmFtZSI6ICJzdGF0ZSIsICJ0eXBlIjogeyJ0eXBlIjogImVudW0iLCAibmFtZSI6ICJTdGF0ZSIsICJzeW1ib2xzIjogWyJORVci
  LCAiUEFJRCJdfX0sIHsibmFtZSI6ICJwYXJlbnQiLCAidHlwZSI6IFsibnVsbCIsICJPcmRlciJdfV19AHWSO5LO/vjSI8MguOOgGe0CToCQ/PS+Y/
  7//////////wES/1SrVnMU4PWDzcyMPwIEw6kEaGkCAHWSO5LO/vjSI8MguOOgGe0ChAGAkPz0vmP///////////8BAgcAAABABA4AAAKAkPz0vmP+
  //////////8BEv9Uq1ZzFOD1g83MjD8CBMOpBGhpAgB1kjuSzv740iPDILjjoBnt`);

export const protobufOrder = bytes(`
  CgYIgLWErwYQ//////////9/GP///////////wEgASoOCIGAgICAgIAgFc3MjD8yDAoBYRCBgICAgICAEDkAAAAAAAAAQEICaGk=`);

export const protobufLine = bytes(`
  CIGAgICAgIAgFc3MjD8=`);

export const protobufDescriptor = bytes(`
  Cv8BCh9nb29nbGUvcHJvdG9idWYvdGltZXN0YW1wLnByb3RvEg9nb29nbGUucHJvdG9idWYiOwoJVGltZXN0YW1wEhgKB3NlY29uZHMYASABKANSB3
  NlY29uZHMSFAoFbmFub3MYAiABKAVSBW5hbm9zQoUBChNjb20uZ29vZ2xlLnByb3RvYnVmQg5UaW1lc3RhbXBQcm90b1ABWjJnb29nbGUuZ29sYW5n
  Lm9yZy9wcm90b2J1Zi90eXBlcy9rbm93bi90aW1lc3RhbXBwYvgBAaICA0dQQqoCHkdvb2dsZS5Qcm90b2J1Zi5XZWxsS25vd25UeXBlc2IGcHJvdG
  8zCvwDCgpzaG9wLnByb3RvEgRzaG9wGh9nb29nbGUvcHJvdG9idWYvdGltZXN0YW1wLnByb3RvIhUKBU90aGVyEgwKAXgYASABKAlSAXgipwMKBU9y
  ZGVyEjcKCXBsYWNlZF9hdBgBIAEoCzIaLmdvb2dsZS5wcm90b2J1Zi5UaW1lc3RhbXBSCHBsYWNlZEF0EhkKCG9yZGVyX2lkGAIgASgDUgdvcmRlck
  lkEhAKA2JpZxgDIAEoBFIDYmlnEicKBXN0YXRlGAQgASgOMhEuc2hvcC5PcmRlci5TdGF0ZVIFc3RhdGUSJgoFbGluZXMYBSADKAsyEC5zaG9wLk9y
  ZGVyLkxpbmVSBWxpbmVzEi8KBmNvdW50cxgGIAMoCzIXLnNob3AuT3JkZXIuQ291bnRzRW50cnlSBmNvdW50cxIUCgV0b3RhbBgHIAEoAVIFdG90YW
  wSEAoDdGFnGAggASgMUgN0YWcaNwoETGluZRIXCgdpdGVtX2lkGAEgASgSUgZpdGVtSWQSFgoGd2VpZ2h0GAIgASgCUgZ3ZWlnaHQaOQoLQ291bnRz
  RW50cnkSEAoDa2V5GAEgASgJUgNrZXkSFAoFdmFsdWUYAiABKANSBXZhbHVlOgI4ASIaCgVTdGF0ZRIHCgNORVcQABIICgRQQUlEEAFiBnByb3RvMw
  ==`);

export const parquetOrders = bytes(`
  UEFSMRUAFRwVICwVBBUAFQYVBhwAAAAONAIAAAADAQCgmw6OEgYAFQAVHBUgLBUEFQAVBhUGHAAAAA40AgAAAAMB/////////38VABUWFRosFQQVAB
  UGFQYcAAAACygDAAAAAwIAR00AABUAFSgVLCwVBBUAFQYVBhwAAAAUTAIAAAAEAAQAAAADBAAAAgAAAGhpFQAVFBUYLBUEFQAVBhUGHAAAAAokAgAA
  AAMBzcyMPxUAFQ4VEiwVBBUAFQYVBhwAAAAHGAIAAAADAfsVABUkFSgsFQQVABUGFQYcAAAAEkQCAAAABAADAAAAAwIAAQAAAGsVABUqFS4sFQQVAB
  UGFQYcAAAAFVACAAAABAADAAAAAwMAAIRP940BAAAVBBnsNQAYBnNjaGVtYRUMABUEJQIYAXQlFEyMERwsAAAAAAAVBCUCGAJpZAA1AhgCaW4VBAAV
  AiUCGANkYXklDExsAAAANQIYA3JhdxUCFQZMPAAAADUEGARsaXN0FQIAFQwlAhgHZWxlbWVudAAVCCUCGAJJRAAVDhUCFQIYBXByaWNlJQoVBBUELF
  wVBBUEAAAANQIYAW0VAhUCTCwAAAA1BBgJa2V5X3ZhbHVlFQQAFQwlABgDa2V5JQBMHAAAABUEJQIYBXZhbHVlJRJMjBEcHAAAAAAAFgQZHBmMJgAc
  FQQZJQYAGRgBdBUCFgQWQhZGJghJHBUAFQAVAgA8KQYZJgICAAAAJgAcFQQZJQYAGRgCaWQVAhYEFkIWRiZOSRwVABUAFQIAPCkGGSYCAgAAACYAHB
  UCGSUGABkoAmluA2RheRUCFgQWPBZAJpQBSRwVABUAFQIAPCkGGTYCAAIAAAAmABwVDBklBgAZSAJpbgNyYXcEbGlzdAdlbGVtZW50FQIWBBZOFlIm
  1AFJHBUAFQAVAgA8FgQZJgQAGVYCAAAAAgAAACYAHBUIGSUGABkYAklEFQIWBBY6Fj4mpgJJHBUAFQAVAgA8KQYZJgICAAAAJgAcFQ4ZJQYAGRgFcH
  JpY2UVAhYEFjQWOCbkAkkcFQAVABUCADwpBhkmAgIAAAAmABwVDBklBgAZOAFtCWtleV92YWx1ZQNrZXkVAhYEFkoWTiacA0kcFQAVABUCADwWAhkm
  BAAZNgIAAgAAACYAHBUEGSUGABk4AW0Ja2V5X3ZhbHVlBXZhbHVlFQIWBBZQFlQm6gNJHBUAFQAVAgA8KSYEABlGAgAAAgAAABaWBBYEJggWtgQAKC
  BwYXJxdWV0LWNwcC1hcnJvdyB2ZXJzaW9uIDI2LjAuMRmMHAAAHAAAHAAAHAAAHAAAHAAAHAAAHAAAAMkCAABQQVIx`);

/** The records `{n: 0}` to `{n: 2}`. */
export const avroByCodec = {
  deflate: bytes(`
    T2JqAQQUYXZyby5jb2RlYw5kZWZsYXRlFmF2cm8uc2NoZW1hkgF7InR5cGUiOiAicmVjb3JkIiwgIm5hbWUiOiAiUiIsICJmaWVsZHMiOiBbeyJu
    YW1lIjogIm4iLCAidHlwZSI6ICJpbnQifV19AExSfg8s0sr1+1RMVVs7MjIGCmNgYgEATFJ+DyzSyvX7VExVWzsyMg==`),
  snappy: bytes(`
    T2JqAQQUYXZyby5jb2RlYwxzbmFwcHkWYXZyby5zY2hlbWGSAXsidHlwZSI6ICJyZWNvcmQiLCAibmFtZSI6ICJSIiwgImZpZWxkcyI6IFt7Im5h
    bWUiOiAibiIsICJ0eXBlIjogImludCJ9XX0ANJCIOgd4rLjetD4I9hzp+QYSAwgAAgTKGn+JNJCIOgd4rLjetD4I9hzp+Q==`),
  zstandard: bytes(`
    T2JqAQQUYXZyby5jb2RlYxJ6c3RhbmRhcmQWYXZyby5zY2hlbWGSAXsidHlwZSI6ICJyZWNvcmQiLCAibmFtZSI6ICJSIiwgImZpZWxkcyI6IFt7
    Im5hbWUiOiAibiIsICJ0eXBlIjogImludCJ9XX0AU/V0gVEkuAVv4E0iJvBGEAYYKLUv/SADGQAAAAIEU/V0gVEkuAVv4E0iJvBGEA==`),
  xz: bytes(`
    T2JqAQQUYXZyby5jb2RlYwR4ehZhdnJvLnNjaGVtYZIBeyJ0eXBlIjogInJlY29yZCIsICJuYW1lIjogIlIiLCAiZmllbGRzIjogW3sibmFtZSI6
    ICJuIiwgInR5cGUiOiAiaW50In1dfQD+3G9FR6zw5H9+d7h0H9wTBnj9N3pYWgAABObWtEYCACEBFgAAAHQv5aMBAAIAAgQAAG9n9zZmb/s4AAEb
    AwsvuRAftvN9AQAAAAAEWVr+3G9FR6zw5H9+d7h0H9wT`),
};
