import java.time.Duration;
import java.util.*;
import org.apache.kafka.clients.consumer.*;
import org.apache.kafka.clients.producer.*;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.*;

/**
 * Usage: SERVERS TOPIC CODEC...
 * Fills one partition for each codec with interleaved transactions, plain records and tombstones, and leaves a last
 * transaction open. Then prints what Java's consumer sees at each isolation level, as lines of tab-separated fields.
 */
public class Transactions {
  public static void main(String[] args) throws Exception {
    List<TopicPartition> partitions = new ArrayList<>();
    for (int i = 2; i < args.length; i++) {
      partitions.add(new TopicPartition(args[1], i - 2));
      fill(args[0], partitions.get(i - 2), args[i]);
    }
    for (String level : List.of("read_committed", "read_uncommitted")) print(args[0], partitions, level);
    Runtime.getRuntime().halt(0); // Without closing the producers, whose last transactions stay open.
  }

  static void fill(String servers, TopicPartition target, String codec) throws Exception {
    var plain = producer(servers, codec, null);
    var first = producer(servers, codec, target + "-first");
    var second = producer(servers, codec, target + "-second");
    for (int round = 0; round < 4; round++) {
      first.beginTransaction();
      second.beginTransaction();
      send(first, target, round % 2 == 0 ? "kept" : "aborted", 4);
      send(second, target, round < 2 ? "kept" : "aborted", 3);
      send(plain, target, "plain", 2);
      send(first, target, round % 2 == 0 ? "kept" : "aborted", 2);
      if (round % 2 == 0) first.commitTransaction(); else first.abortTransaction();
      if (round < 2) second.commitTransaction(); else second.abortTransaction();
    }
    // Beginning to write again waits for the producer's last marker, so none is still on its way afterwards.
    for (var producer : List.of(second, first)) {
      producer.beginTransaction();
      send(producer, target, "open", 1);
    }
  }

  /** The fourth record is a tombstone, and the third spans several blocks of any codec. */
  static void send(Producer<String, String> producer, TopicPartition target, String fate, int count) throws Exception {
    List<java.util.concurrent.Future<RecordMetadata>> sent = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String value = i == 3 ? null : fate + " " + UUID.randomUUID().toString().repeat(i == 2 ? 4000 : 1);
      var record = new ProducerRecord<>(target.topic(), target.partition(), i % 2 == 0 ? null : "key", value);
      record.headers().add("header", new byte[i]);
      sent.add(producer.send(record));
    }
    producer.flush();
    for (var result : sent) result.get();
  }

  static Producer<String, String> producer(String servers, String codec, String transactionalId) {
    Map<String, Object> config = new HashMap<>(Map.of(
        "bootstrap.servers", servers, "compression.type", codec, "linger.ms", 1000, "batch.size", 500_000,
        "retry.backoff.ms", 10, "transaction.timeout.ms", 900_000));
    if (transactionalId != null) config.put("transactional.id", transactionalId);
    var producer = new KafkaProducer<>(config, new StringSerializer(), new StringSerializer());
    if (transactionalId != null) producer.initTransactions();
    return producer;
  }

  static void print(String servers, List<TopicPartition> partitions, String level) {
    Map<String, Object> config = Map.of("bootstrap.servers", servers, "isolation.level", level);
    try (var consumer = new KafkaConsumer<>(config, new StringDeserializer(), new StringDeserializer())) {
      consumer.assign(partitions);
      consumer.seekToBeginning(partitions);
      var ends = consumer.endOffsets(partitions);
      while (partitions.stream().anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
        for (var record : consumer.poll(Duration.ofMillis(100))) {
          if (record.value() == null) continue;
          System.out.println(level + "\trow\t" + record.partition() + "\t" + record.offset() + "\t" + record.value());
        }
      }
      for (var partition : partitions) {
        System.out.println(level + "\tend\t" + partition.partition() + "\t" + ends.get(partition));
      }
    }
  }
}
