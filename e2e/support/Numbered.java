import java.util.*;
import org.apache.kafka.clients.producer.*;
import org.apache.kafka.common.serialization.*;

/**
 * Usage: SERVERS TOPIC CODEC...
 * Fills one partition for each codec with four transactions of 250 records, of which the second and fourth are aborted.
 * With their markers they end at the offsets 251, 502, 753 and 1004. The committed ones number their records from
 * 500 times the partition on. A record's key, header and timestamp follow from its number.
 */
public class Numbered {
  public static void main(String[] args) throws Exception {
    for (int partition = 0; partition < args.length - 2; partition++) {
      Map<String, Object> config = Map.of(
          "bootstrap.servers", args[0], "compression.type", args[partition + 2], "linger.ms", 1000,
          "retry.backoff.ms", 10, "transactional.id", args[1] + partition);
      try (var producer = new KafkaProducer<>(config, new StringSerializer(), new StringSerializer())) {
        producer.initTransactions();
        for (int round = 0; round < 4; round++) {
          producer.beginTransaction();
          for (int i = 0; i < 250; i++) {
            producer.send(record(args[1], partition, round % 2 == 0 ? 500 * partition + 125 * round + i : -1));
          }
          producer.flush();
          if (round % 2 == 0) producer.commitTransaction(); else producer.abortTransaction();
        }
      }
    }
  }

  static ProducerRecord<String, String> record(String topic, int partition, int n) {
    String value = "{\"time\":\"2024-01-01T00:00:00Z\",\"n\":" + n + (n == 7 ? ",\"kafka.topic\":\"own\"}" : "}");
    var record = new ProducerRecord<>(topic, partition, 1_700_000_000_000L + 1000L * n, "key" + n + ",rest", value);
    record.headers().add("trace", "stale".getBytes()).add("trace", ("trace" + n).getBytes());
    return record;
  }
}
