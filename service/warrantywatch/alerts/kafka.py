"""The alerts topic."""

import asyncio
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from datetime import datetime

from aiokafka import AIOKafkaProducer
from aiokafka.errors import KafkaConnectionError, KafkaError, UnknownTopicOrPartitionError

from warrantywatch.alerts.destination import DeliveryError, Destination
from warrantywatch.alerts.documents import Notification
from warrantywatch.settings import Settings

_ABORT_SECONDS = 1


class KafkaTopic(Destination):
    def __init__(self, settings: Settings) -> None:
        self._topic = settings.kafka_alerts_topic
        self.name = f"kafka:{self._topic}"
        self._settings = settings
        self._producer: AIOKafkaProducer | None = None

    @asynccontextmanager
    async def _connected(self) -> AsyncIterator[AIOKafkaProducer]:
        try:
            if self._producer is None:
                # Shorter than an attempt, so that the client's own error says what is wrong.
                timeout_ms = int(self._settings.delivery_timeout_seconds * 800)
                own = {"enable_idempotence": True, "request_timeout_ms": timeout_ms}
                self._producer = AIOKafkaProducer(**self._settings.kafka_client_options() | own)
                await self._producer.start()
            await self._producer.partitions_for(self._topic)
            yield self._producer
        except BaseException as error:
            await self.close()
            if isinstance(error, KafkaConnectionError):
                raise DeliveryError(
                    "could not connect; check the brokers' addresses and credentials"
                ) from None
            if isinstance(error, UnknownTopicOrPartitionError):
                raise DeliveryError("the topic does not exist; create it") from None
            raise

    async def send(self, notification: Notification, now: datetime) -> None:
        headers = [("change_id", notification.change_id.encode()), ("content-type", b"application/json")]
        async with self._connected() as producer:
            await producer.send_and_wait(
                self._topic,
                notification.model_dump_json().encode(),
                notification.id.encode(),
                headers=headers,
            )

    async def refresh(self, told: Sequence[Notification], now: datetime) -> None:
        """Connects ahead of the first alert, and finds a broken set-up before an alert does."""
        async with self._connected():
            pass

    async def close(self) -> None:
        """Drops what is unsent. `stop` would keep trying, and might deliver it after a later change."""
        producer, self._producer = self._producer, None
        if producer is None:
            return
        producer._closed = True
        with suppress(TimeoutError, KafkaError):
            await asyncio.wait_for(producer._sender.close(), _ABORT_SECONDS)
        await producer.client.close()
