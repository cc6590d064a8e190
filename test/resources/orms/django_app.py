"""Takes a database's address and `create` or `read`. It prints, as JSON, what Django reads."""
import json
import sys
import uuid
from datetime import date, datetime, time, timezone
from decimal import Decimal
from urllib.parse import urlsplit

import django
from django.conf import settings

address, command = sys.argv[1:]
url = urlsplit(address)
if url.scheme:
    database = {
        'ENGINE': 'django.db.backends.' + {'postgres': 'postgresql', 'mysql': 'mysql'}[url.scheme],
        'NAME': url.path[1:],
        'USER': url.username,
        'HOST': url.hostname,
        'PORT': url.port,
        'OPTIONS': {'charset': 'utf8mb4'} if url.scheme == 'mysql' else {},
    }
else:
    database = {'ENGINE': 'django.db.backends.sqlite3', 'NAME': address}
settings.configure(
    DATABASES={'default': database},
    INSTALLED_APPS=['__main__'],
    USE_TZ=True,
    DEFAULT_AUTO_FIELD='django.db.models.BigAutoField',
)
django.setup()

from django.db import connection, models

has_arrays = url.scheme == 'postgres'


class Label(models.Model):
    name = models.CharField(max_length=20, unique=True)

    class Meta:
        db_table = 'label'


class Product(models.Model):
    name = models.CharField(max_length=40)
    notes = models.TextField(null=True)
    price = models.DecimalField(max_digits=24 if url.scheme else 12, decimal_places=4)
    serial = models.BigIntegerField(null=True)
    active = models.BooleanField(default=False)
    day = models.DateField(null=True)
    opens = models.TimeField(null=True)
    sold_at = models.DateTimeField(null=True)
    details = models.JSONField(null=True)
    reference = models.UUIDField(null=True)
    brand = models.ForeignKey(Label, models.PROTECT, null=True, related_name='+')
    labels = models.ManyToManyField(Label)
    if has_arrays:
        from django.contrib.postgres.fields import ArrayField

        tags = ArrayField(models.CharField(max_length=20), null=True)
        sizes = ArrayField(models.IntegerField(), null=True)

    class Meta:
        db_table = 'product'


class Ticket(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    subject = models.CharField(max_length=40)
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        db_table = 'ticket'


def create():
    with connection.schema_editor() as editor:
        for model in (Label, Product, Ticket):
            editor.create_model(model)
    labels = [Label.objects.create(name=name) for name in ('calm', 'loud', 'rare')]
    product = Product.objects.create(
        name='First',
        notes='Some notes',
        price=Decimal('1.5'),
        serial=1,
        day=date(2020, 1, 2),
        opens=time(3, 4, 5),
        sold_at=datetime(2020, 1, 2, 3, 4, 5, 678000, timezone.utc),
        details={'first': True},
        reference=uuid.uuid4(),
        brand=labels[0],
        **({'tags': ['x'], 'sizes': [1]} if has_arrays else {}),
    )
    product.labels.set(labels[:2])
    Ticket.objects.create(subject='First')


def spell(value):
    if isinstance(value, datetime):
        return value.astimezone(timezone.utc).isoformat(timespec='milliseconds')[:-6] + 'Z'
    return str(value)


def read_product(row):
    product = Product.objects.get(id=row['id'])
    # A lookup compares what is stored, so it misses a value that is only spelt in another way.
    same = {name: row[name] for name in ('price', 'day', 'opens', 'sold_at', 'reference', 'active')}
    return {
        **row,
        'serial': None if row['serial'] is None else str(row['serial']),
        'labels': sorted(product.labels.values_list('name', flat=True)),
        'is_found': Product.objects.filter(id=row['id'], **same).exists(),
    }


if command == 'create':
    create()
products = [read_product(row) for row in Product.objects.order_by('id').values()]
tickets = [
    {**row, 'is_found': Ticket.objects.filter(**row).exists()}
    for row in Ticket.objects.order_by('subject').values()
]
json.dump({'products': products, 'tickets': tickets}, sys.stdout, default=spell)
