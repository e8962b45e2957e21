"""Signed webhooks, by the Standard Webhooks specification."""

from datetime import datetime

import orjson
from pydantic import SecretStr
from standardwebhooks import Webhook as Signer

from warrantywatch.alerts.documents import Notification
from warrantywatch.alerts.http import HttpDestination
from warrantywatch.config.delivery import signing_keys


class Webhook(HttpDestination):
    honours_gone = True

    def __init__(self, url: SecretStr, secret: SecretStr) -> None:
        super().__init__("webhook", url)
        self._signers = [Signer(key) for key in signing_keys(secret)]

    async def send(self, notification: Notification, now: datetime) -> None:
        data = notification.model_dump(mode="json")
        body = orjson.dumps(
            {"type": f"alert.{notification.state}", "timestamp": data["notified_at"], "data": data}
        )
        signatures = (signer.sign(notification.change_id, now, body.decode()) for signer in self._signers)
        headers = {
            "content-type": "application/json",
            "webhook-id": notification.change_id,
            "webhook-timestamp": str(int(now.timestamp())),
            "webhook-signature": " ".join(signatures),
        }
        await self._request("POST", self._url, now, content=body, headers=headers)
