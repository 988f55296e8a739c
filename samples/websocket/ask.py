"""Asks the wearer until there is an answer. Usage: python3 ask.py ws://127.0.0.1:8765/v1"""
import asyncio
import json
import sys

import websockets


async def main(url):
    async with websockets.connect(url) as device:
        answer = None
        while answer is None:
            print("Choose now.")
            await device.send(json.dumps({"type": "ask", "within": 4, "id": 1}))
            while (message := json.loads(await device.recv())).get("id") != 1:
                pass  # Decisions and health come in between.
            if message["type"] == "error":
                sys.exit(message["message"])
            answer = message["answer"]
            print(f"Answer: {answer}" if answer else f"No answer. {message['reason']}")


asyncio.run(main(sys.argv[1] if len(sys.argv) > 1 else "ws://127.0.0.1:8765/v1"))
