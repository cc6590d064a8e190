import { Card, DataTable, Field, Form, Page } from 'renderables/admin';

const Total = (guests) => ({
  template: 'total',
  data: { count: guests.reduce((sum, { seats }) => sum + seats, 0) },
});

const GuestForm = (form) =>
  Form(form, {
    submit: 'Add',
    content: [
      Field(form, { name: 'name', required: true }),
      Field(form, { name: 'seats', type: 'number', default: 1 }),
    ],
  });

export const GuestList = ({ url, guests, form }) =>
  Page({
    title: 'Guests',
    content: [
      Total(guests),
      DataTable({ id: 'guests', label: 'Guests', url, rows: guests, columns: ['name', 'seats'] }),
      Card({ heading: 'Add a guest', content: GuestForm(form) }),
    ],
  });
