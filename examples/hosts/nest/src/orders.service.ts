import { Inject, Injectable } from "@nestjs/common";
import { LogEnteringAndExiting } from "log-weaver";

@Injectable()
@LogEnteringAndExiting("*", { level: "info" })
export class OrdersService {
  constructor(@Inject("CURRENCY") private readonly currency: string) {}

  async price(item: string, count: number): Promise<string> {
    return `${count} × ${item}: ${count * 3} ${this.currency}`;
  }
}
