"""Writes train.txt and valid.txt: made-up texts on 20 topics, in fastText's format."""

import random

TOPICS, WORDS, TELLING_WORDS = 20, 4000, 60


def main() -> None:
    draw = random.Random(1)
    vocabulary = [f"w{number}" for number in range(WORDS)]
    telling = [draw.sample(vocabulary, TELLING_WORDS) for _ in range(TOPICS)]
    for name, count in ("train.txt", 20000), ("valid.txt", 2000):
        with open(name, "w") as file:
            for _ in range(count):
                topic = draw.randrange(TOPICS)
                words = draw.choices(telling[topic], k=3) + draw.choices(vocabulary, k=27)
                draw.shuffle(words)
                print(f"__label__{topic}", *words, file=file)


if __name__ == "__main__":
    main()
