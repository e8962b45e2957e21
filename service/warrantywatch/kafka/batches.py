"""Takes records from the client in batches of bounded size."""

from aiokafka import AIOKafkaConsumer, ConsumerRecord, TopicPartition
from aiokafka.errors import CorruptRecordException

from warrantywatch.kafka.messages import Illegible

Batch = dict[TopicPartition, list[ConsumerRecord | Illegible]]

BATCH_RECORDS = 5000
BATCH_BYTES = 8 * 2**20

_STEP_RECORDS = 100  # Records are unpacked as they are taken, so their size is known only afterwards.
_WAIT_MS = 500
# Brokers pass on a header name that is not UTF-8, which the client then cannot read.
_ILLEGIBLE = (UnicodeDecodeError, CorruptRecordException)


def _size(record: ConsumerRecord) -> int:
    headers = sum(len(name) + len(value or b"") for name, value in record.headers) if record.headers else 0
    return int(record.serialized_value_size + record.serialized_key_size + headers)


async def _what_is_there(client: AIOKafkaConsumer) -> Batch:
    batch: Batch = {}
    count = size = 0
    while count < BATCH_RECORDS and size < BATCH_BYTES:
        step = await client.getmany(timeout_ms=0 if batch else _WAIT_MS, max_records=_STEP_RECORDS)
        if not step:
            break
        for partition, records in step.items():
            batch.setdefault(partition, []).extend(records)
            count += len(records)
            size += sum(map(_size, records))
    return batch


async def _one_by_one(client: AIOKafkaConsumer) -> Batch:
    """Starts again at the committed offsets, and steps over each record that cannot be read."""
    batch: Batch = {}
    for partition in client.assignment():
        if (committed := await client.committed(partition)) is None:
            await client.seek_to_beginning(partition)
        else:
            client.seek(partition, committed)
        size = 0
        while len(batch.get(partition, ())) < BATCH_RECORDS and size < BATCH_BYTES:
            offset = await client.position(partition)
            try:
                step = await client.getmany(partition, timeout_ms=_WAIT_MS, max_records=1)
            except _ILLEGIBLE as error:
                batch.setdefault(partition, []).append(
                    Illegible(partition.topic, partition.partition, offset, str(error))
                )
                client.seek(partition, offset + 1)
                continue
            if not step:
                break
            batch.setdefault(partition, []).extend(step[partition])
            size += _size(step[partition][0])
    return batch


async def next_batch(client: AIOKafkaConsumer) -> Batch:
    """What has arrived, without waiting for more. Empty if nothing comes for a moment."""
    try:
        return await _what_is_there(client)
    except _ILLEGIBLE:
        return await _one_by_one(client)
